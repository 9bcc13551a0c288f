"""GraphML. NetworkX's reader would reorder the edges and round their numbers, so the XML is walked here."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from exact_ocrs.errors import InputError, quoted
from exact_ocrs.problems.fields import Document, require_few_elements
from exact_ocrs.reading.graphs import Edge, graph_document, note_ignored_attributes, note_opposite_arcs
from exact_ocrs.reading.libraries.identity import vertex_names


@dataclass
class _Reader:
    """What has been read so far. A `key` declares an attribute, to which `data` gives a value."""

    parser: expat.XMLParserType
    path: list[str] = field(default_factory=list)
    name_of_key: dict[str, str] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)
    nodes: set[str] = field(default_factory=set)
    edges: list[Edge] = field(default_factory=list)
    graphs: int = 0
    directed: bool = False
    key: str = ""
    text: list[str] = field(default_factory=list)
    attributes: dict[str, str] = field(default_factory=dict)

    @property
    def place(self) -> str:
        return f"line {self.parser.CurrentLineNumber}"

    def start(self, qualified_tag: str, given: dict[str, str]) -> None:
        tag = qualified_tag.rpartition(" ")[2]
        inside_data = "data" in self.path
        self.path.append(tag)
        if inside_data:  # Drawing programs keep their own XML there.
            return
        self.text.clear()
        if self.path[0] != "graphml":
            raise InputError(f"{self.place}: the XML is not GraphML, since it begins with {quoted(tag)}")
        if tag == "hyperedge":
            raise InputError(f"{self.place}: hyperedges are not read from GraphML; use kind = 'matching' in TOML")
        if tag == "key":
            self.key = given.get("id", "")
            if given.get("for", "all") in ("edge", "all") and "attr.name" in given:
                self.name_of_key[self.key] = given["attr.name"].strip().lower()
        elif tag == "data":
            self.key = given.get("key", "")
        elif tag == "graph" and len(self.path) == 2:
            self._start_graph(given)
        elif tag == "node":
            self.nodes.add(given.get("id", ""))
        elif tag == "edge":
            self._start_edge(given)

    def end(self, qualified_tag: str) -> None:
        within = self.path[-2:]
        self.path.pop()
        name = self.name_of_key.get(self.key)
        value = "".join(self.text).strip()
        if name is None or not value or "data" in self.path:
            return
        if within == ["key", "default"]:
            self.defaults[name] = value
        elif within == ["edge", "data"]:
            if name in self.attributes:
                raise InputError(f"{self.place}: the edge has {quoted(name)} twice")
            self.attributes[name] = value

    def refuse_entity(self, *declaration: object) -> None:
        raise InputError(f"{self.place}: XML entities are not read")

    def _start_graph(self, given: dict[str, str]) -> None:
        self.graphs += 1
        if self.graphs > 1:
            raise InputError(f"{self.place}: a second graph begins, and an instance is one")
        self.directed = given.get("edgedefault") == "directed"

    def _start_edge(self, given: dict[str, str]) -> None:
        if "source" not in given or "target" not in given:
            raise InputError(f"{self.place}: an edge needs a source and a target")
        self.directed |= given.get("directed") == "true"
        self.attributes = {}
        self.edges.append(Edge(given["source"], given["target"], self.attributes, self.place))
        require_few_elements(len(self.edges), self.place)


def read(text: str) -> Document:
    """The one graph of the file, with its edges' attributes."""
    parser = expat.ParserCreate(namespace_separator=" ")
    reader = _Reader(parser)
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.text.append
    parser.EntityDeclHandler = reader.refuse_entity
    try:
        parser.Parse(text.lstrip(), True)
    except (expat.ExpatError, UnicodeError) as error:
        raise InputError(f"not valid GraphML: {error}") from None
    if not reader.graphs:
        raise InputError("the GraphML holds no graph")
    for edge in reader.edges:
        for end in (edge.u, edge.v):
            if reader.nodes and end not in reader.nodes:
                raise InputError(f"{edge.place}: no node has the id {quoted(end)}")
    name = vertex_names(end for edge in reader.edges for end in (edge.u, edge.v))
    edges = [Edge(name[u], name[v], reader.defaults | dict(own), place) for u, v, own, place in reader.edges]
    note_ignored_attributes(edges)
    if reader.directed:
        note_opposite_arcs(edges)
    return graph_document(edges)


def recognises(text: str) -> bool:
    """The text is XML, with a graphml tag near its start."""
    return text.lstrip().startswith("<") and bool(re.search(r"<(\w+:)?graphml\b", text[:10_000]))
