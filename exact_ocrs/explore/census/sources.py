"""Where the constraints of a census come from: the database of small matroids, the small graphs, or a folder."""

from pathlib import Path
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.errors import InputError, note, notes_held_back
from exact_ocrs.explore.small_matroids import matroids_on
from exact_ocrs.limits import MAX_FILE_BYTES
from exact_ocrs.problems.fields import Document
from exact_ocrs.reading.formats import FORMATS
from exact_ocrs.reading.sources import read_file
from exact_ocrs.storage import FilePath, is_path

CERTIFICATE_SUFFIX = ".ocrs.json"
# NetworkX's atlas of graphs ends there.
_MOST_VERTICES = 7
# A file with one of these suffixes is always a case. Any other may just lie beside the instances.
_CERTAIN_SUFFIXES = (".toml", ".json", ".csv", ".tsv")
_FORMATS_SUFFIXES = [suffix for format in FORMATS for suffix in format.suffixes]
_SUFFIXES = list(dict.fromkeys([*_CERTAIN_SUFFIXES, ".txt", *_FORMATS_SUFFIXES]))


class Source(NamedTuple):
    """A file travels as its bytes, so that workers need share no disk with the caller."""

    name: str
    content: Document | bytes

    def document(self) -> Document:
        """Its keys."""
        if isinstance(self.content, bytes):
            return read_file(self.content, Path(self.name).suffix)
        return self.content


def matroids_up_to(largest: int) -> list[Source]:
    """Every matroid on 1 to `largest` elements."""
    sources = []
    for size in range(1, largest + 1):
        sources += [Source(matroid["name"], matroid) for matroid in matroids_on(size)]
    return sources


def read_vertices(vertices: object) -> int:
    """A number of vertices up to which all graphs are listed."""
    most = read_integer(vertices, "graphs", 2)
    if most > _MOST_VERTICES:
        raise InputError(f"graphs: they are listed on up to {_MOST_VERTICES} vertices; put larger ones in a folder")
    return most


def graphs_up_to(vertices: int) -> list[Source]:
    """The forests of each connected simple graph on 2 to so many vertices, named by its number in the atlas.

    The edges are sorted by their later end, so those of a vertex arrive together.

    >>> [source.name for source in graphs_up_to(3)]
    ['G3', 'G6', 'G7']
    """
    import networkx

    sources = []
    for number, graph in enumerate(networkx.graph_atlas_g()):
        if 2 <= len(graph) <= vertices and networkx.is_connected(graph):
            # In this numbering each vertex is joined to an earlier one, so the edges name them in order.
            place = {vertex: k for k, vertex in enumerate(networkx.bfs_tree(graph, 0, sort_neighbors=sorted), 1)}
            edges = [sorted((place[u], place[v])) for u, v in graph.edges]
            edges.sort(key=lambda edge: edge[::-1])
            sources.append(Source(f"G{number}", {"name": f"G{number}", "kind": "graphic", "edges": edges}))
    return sources


def instance_files(folder: Path, output: FilePath | None, needs_own_x: bool) -> list[Source]:
    """Each instance file in the folder or below it, named by its path from there."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    sources = []
    for path in sorted(folder.rglob("*")):
        suffix = path.suffix.lower()
        if suffix not in _SUFFIXES or _is_ours(path, output) or not path.is_file():
            continue
        name = path.relative_to(folder).as_posix()
        data = _content(path)
        reason = _reason_to_pass_over(data, suffix, needs_own_x)
        if reason is None:
            sources.append(Source(name, data))
        else:
            note(f"{name} is left out of the census: {reason}")
    if not sources:
        raise InputError(f"{folder} holds no instance in a file that ends in {', '.join(_SUFFIXES)}")
    return sources


def _is_ours(path: Path, output: FilePath | None) -> bool:
    """Whether a census may have written it."""
    if path.name.endswith(CERTIFICATE_SUFFIX):
        return True
    return is_path(output) and path.resolve() == Path(output).resolve()


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _reason_to_pass_over(data: bytes, suffix: str, needs_own_x: bool) -> str | None:
    if suffix in _CERTAIN_SUFFIXES:
        return None
    try:
        with notes_held_back():
            document = read_file(data, suffix)
    except InputError as error:
        return str(error) if suffix == ".txt" else None
    if suffix == ".txt" and "kind" not in document:
        return "it holds no instance"
    if needs_own_x and not any(key in document for key in ("x", "values", "joint")):
        return "it has no x of its own; --x or --point gives it one"
    return None
