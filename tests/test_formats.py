"""Every file format is read as its author meant, or refused with the cause."""

import io
import json
import warnings
from fractions import Fraction

import networkx
import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import InputError, InputNote, Instance, census
from exact_ocrs.reading.formats import FORMATS, parse
from tests.support import ROOT, notes_of

INPUTS = ROOT / "tests/data/inputs"
TRIANGLE = [["a", "b"], ["b", "c"], ["a", "c"]]
HALVES = [Fraction(1, 2)] * 3


@pytest.mark.parametrize(
    ("command", "value", "note"),
    [
        ("invisible-character.csv", "6/7", "invisible character"),
        ("comment-row.csv", "1", "line 4 begins with #, and is read as a comment"),
        ("gf9-conway.toml", "1", 'modulus = "conway"'),
        ("matrix-rows.toml", "1", "name the key 'matrix'"),
        ("zero-based.toml", "6/7", ""),
        *((name, "6/7", "") for name in ("savetxt-header.csv", "source-target.csv", "spaces.txt")),
        *((name, "6/7", "") for name in ("triangle.edgelist", "triangle.graphml")),
        *((f"{name} --x 1/2", "6/7", "") for name in ("snap.txt", "triangle.col", "triangle.g6", "triangle.s6")),
        ("triangle.g6 --x 1,1/2,1/2", "3/4", "0-1 gets 1, 0-2 gets 1/2, 1-2 gets 1/2"),
        ("triangle.s6 --x 1/2 --order 3,1,2", "6/7", "0-1 gets 1, 0-2 gets 2"),
        ("triangle.col --x 1,1/2,1/2", "3/4", ""),
    ],
)
def test_the_fields_files_with_any_suffix(run, tmp_path, command, value, note):
    name, *flags = command.split()
    for copy in (name, "no-suffix", "other.txt"):
        (tmp_path / copy).write_bytes((INPUTS / name).read_bytes())
        outcome = run("verify", copy, *flags, "--equals", value)
        assert outcome.status == 0, outcome
        assert note in outcome.err
        assert bool(note) == bool(outcome.err)


def test_a_comment_is_no_edge():
    assert notes_of(Instance, INPUTS / "comment-row.csv")[0].to_dict()["edges"] == TRIANGLE[:2]


@pytest.mark.parametrize(
    ("text", "x", "note"),
    [
        ("a b\nb c\na c", None, ""),
        ("a,b\nb, c\n a ,c,\n", None, ""),
        ("a\tb\r\nb\tc # a comment\r\na\tc", None, ""),
        ("% sym unweighted\n% 3 3 3\na b\nb c\na c", None, ""),
        ("# edges from one vertex to another\na b\n\nb c\n# u v\na c\n", None, ""),
        ("a b {}\nb c {}\na c {}", None, ""),
        ("a,b,{'x': 0.5}\nb,c,{'x': np.float64(0.5)}\na,c,{'x': Fraction(1, 2)}", HALVES, ""),
        ("a b {'weight': 7}\nb c {'weight': 1}\na c {'weight': 1}", None, "'weight' is none of"),
        ("a b 0.5\nb c 1/2\na c 50%", HALVES, "third column is read as x"),
        ("a b 0,5\nb c 0,5\na c 0,5", HALVES, "third column is read as x"),
        ("a;b;0,5\nb;c;0,5\na;c;0,5", HALVES, "third column is read as x"),
        ("a b 1\nb c 7\na c 1", None, "does not hold probabilities"),
        ("# u,v,x\na b 0.5\nb c 0.5\na c 0.5", HALVES, ""),
        ("# x source target\n0.5 a b\n0.5 b c\n0.5 a c", HALVES, ""),
        ("# columns: u, v, x\nu,v,x\na,b,0.5 # first, of three\n# b,c\nb,c,0.5\na,c,0.5", HALVES, ""),
        ("Source,Target,Type\na,b,Undirected\nb,c,Undirected\na,c,Undirected", None, "'type' is none of"),
        ("target source x\nb a .5\nc b .5 # a comment\nc a .5", HALVES, ""),
        ("from,to\na,b\nb,c # a comment\na,c", None, ""),
    ],
)
def test_edge_lists(text, x, note):
    document, notes = notes_of(parse, text.encode(), ".txt")
    assert (document["edges"], document.get("x")) == (TRIANGLE, x)
    assert note in notes
    assert bool(note) == bool(notes)


@pytest.mark.parametrize(
    ("text", "edges", "note"),
    [
        ("# u v\nu v\nv w", [["u", "v"], ["v", "w"]], ""),
        ("u v 0.5\nv w 0.5", [["u", "v"], ["v", "w"]], "read as x"),
        ("u,v\nv,w", [["v", "w"]], "line 1 is read as the header"),
        ('u,v,x\n"#a",b,1', [["#a", "b"]], ""),
        ("u,v,x\na,#b,1\n#b,c,1\n#d,c,1", [["a", "#b"], ["#b", "c"]], "line 3 begins with #, and is read as an edge"),
        ('u,v,x\n"two\nlines",b,1', [["two\nlines", "b"]], ""),
        ('"New York" Boston\nBoston x', [["New York", "Boston"], ["Boston", "x"]], ""),
        ("New York\tBoston\nBoston\tx", [["New York", "Boston"], ["Boston", "x"]], ""),
        ("head,tail\na,b", [["head", "tail"], ["a", "b"]], "line 1 is read as the edge head-tail"),
        ("3 2\n1 2\n1 3", [["3", "2"], ["1", "2"], ["1", "3"]], "holds counts"),
        ("1 2\n2 1\n2 3\n3 2", [["1", "2"], ["2", "1"], ["2", "3"], ["3", "2"]], "two parallel edges"),
        ("p edge 2 2\ne 1 2\ne 2 1", [["1", "2"]], "both directions"),
        ("p edge 2 2\ne 1 2\ne 01 2", [["1", "2"], ["1", "2"]], "parallel edges"),
    ],
)
def test_a_doubtful_line_gets_a_note(text, edges, note):
    document, notes = notes_of(parse, text.encode())
    assert document["edges"] == edges
    assert note in notes
    assert bool(note) == bool(notes)


def graphml(body, graph='edgedefault="undirected"'):
    return f'<graphml><key id="k" for="edge" attr.name="x"/><graph {graph}>{body}</graph></graphml>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("u v\nv w\nu w", "line 1: this may be the header, or an edge"),
        ("a source\nsource target\nb a", "line 2: this may be the header, or an edge"),
        ("head tail\n1 2\n2 3", "looks like a title or a header"),
        ("head,tail,p\na,b,1", "line 1: 'p' follows the two ends"),
        ("a b 0.5\nb c", "line 2: it has 2 cells, but line 1 has 3"),
        ("0 1 1\n1 0 1\n1 1 0", "adjacency matrix"),
        ("%%MatrixMarket matrix coordinate\n3 3 1\n1 2 1", "Matrix Market"),
        ('u,v,x\n"a,b,1\nb,c,1', "line 2: a quotation mark is never closed"),
        ("a b {'x': 0.5}\nb c {}", "line 2 has no 'x'"),
        ("a b {'x': len('abc') / 6}", "line 1, column x: .* is not a number"),
        ("a b {'x': 0.5, 'x': 1}", "line 1: expected attributes"),
        ("p edge 3 3\ne 1 2\ne 2 3", "announces 3 edges, but 2 follow"),
        ("p edge 2 1\ne 1 3", "line 2: there is no vertex 3"),
        ("p cnf 2 1\n1 2 0", "line 1: a DIMACS graph begins"),
        ("Bw\nBg\n", "holds 2 graphs"),
        (":~~~~~~~~", "more vertices than the limit"),
        (graphml('<edge source="a"/>'), "needs a source and a target"),
        (graphml('<node id="a"/><edge source="a" target="b"/>'), "no node has the id 'b'"),
        (graphml("<hyperedge/>"), "hyperedges"),
        (graphml("</graph><graph>"), "a second graph"),
        (graphml("<edge"), "not valid GraphML"),
        ('<!DOCTYPE g [<!ENTITY a "b">]>' + graphml(""), "entities are not read"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text.encode())


@pytest.mark.parametrize("text", ["This is my graph, with three edges.", "graph [\n node [\n id 0\n ]\n]", "<html/>"])
def test_an_unrecognised_file_gets_the_list_of_formats(text):
    with pytest.raises(InputError, match=", ".join(format.name for format in FORMATS)):
        parse(text.encode(), ".gml")


def test_graphml_keeps_the_order_of_the_file_and_every_digit():
    long = "0.1234567890123456789012345"
    text = (
        '<?xml version="1.0" encoding="ISO-8859-2"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        '<key id="k" for="edge" attr.name="x"><default>1/3</default></key><key id="n" for="node" attr.name="y"/>'
        '<graph edgedefault="directed"><node id="Łódź"><data key="n">7</data></node><node id="b"/><node id="c"/>'
        f'<edge source="b" target="c"><data key="k">{long}</data></edge>'
        '<edge source="Łódź" target="b"/><edge source="c" target="b"/></graph></graphml>'
    )
    document, notes = notes_of(parse, text.encode("iso-8859-2"))
    assert document["edges"] == [["b", "c"], ["Łódź", "b"], ["c", "b"]]
    assert (document["x"], "y" in document) == ([Fraction(long), Fraction(1, 3), Fraction(1, 3)], False)
    assert "b->c and c->b are two parallel edges" in notes


@pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")
@given(st.sampled_from([2, 5, 28, 60, 70]), st.integers(1, 9), st.integers(0, 99))
def test_what_networkx_and_numpy_write_is_read_back(vertices, edges, seed):
    graph = networkx.gnm_random_graph(vertices, edges, seed)
    networkx.set_edge_attributes(graph, 0.25, "x")

    def savetxt(graph, file):
        numpy.savetxt(file, [[u, v, 0.25] for u, v in graph.edges], fmt="%g", header="u v x")

    def bare_graph6(graph, file):
        networkx.write_graph6(graph, file, header=False)

    with_x = (networkx.write_edgelist, networkx.write_graphml, savetxt)
    for write in (*with_x, networkx.write_graph6, bare_graph6, networkx.write_sparse6):
        file = io.BytesIO()
        write(graph, file)
        document = parse(file.getvalue())
        in_order = list(graph.edges) if write in with_x else sorted(graph.edges)
        assert [tuple(map(int, edge)) for edge in document["edges"]] == in_order
        assert set(document.get("x", [])) == ({Fraction(1, 4)} if write in with_x else set())


@settings(max_examples=1500)
@given(st.sampled_from(sorted(INPUTS.iterdir())), st.booleans(), st.data())
def test_any_damage_gives_an_instance_or_our_own_error(path, named, data):
    content = path.read_bytes()
    start = data.draw(st.integers(0, len(content)))
    noise = data.draw(st.binary(max_size=3) | st.text("[]{}<>\"',=\n#0.-/ \\~:", max_size=3).map(str.encode))
    damaged = content[:start] + noise + content[start + data.draw(st.integers(0, 5)) :]
    with warnings.catch_warnings(action="ignore", category=InputNote):
        try:
            instance = Instance(parse(damaged, path.suffix * named), x=0)
        except InputError:
            return
    assert set(instance.x.values()) <= {0}


def sparse6_of_a_long_path():
    return networkx.to_sparse6_bytes(networkx.path_graph(6_000)).decode()


MANY = [[k, k + 1] for k in range(30_000)]


@pytest.mark.parametrize(
    "start",
    [
        lambda: "u,v,x\n" + "".join(f"{u},{v},0.5\n" for u, v in MANY),
        lambda: "".join(f"{u} {v}\n" for u, v in MANY),
        lambda: "p edge 30001 30000\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in MANY),
        lambda: f'kind = "graphic"\nx = 0.5\nedges = {MANY}\n',
        lambda: json.dumps({"kind": "graphic", "edges": MANY}),
        lambda: graphml("".join(f'<edge source="{u}" target="{v}"/>' for u, v in MANY)),
    ],
)
def test_a_huge_file_is_refused_for_its_size_before_its_end_is_read(start):
    with pytest.raises(InputError, match=r"^line \d+: too large: .* 5,000 elements"):
        parse((start() + '\n"a fault at the end, ]]} <').encode())


def test_a_huge_graph_is_refused_for_its_size():
    for text in (networkx.to_graph6_bytes(networkx.complete_graph(101)).decode(), sparse6_of_a_long_path()):
        with pytest.raises(InputError, match="too large: there are more edges"):
            parse(text.encode())
    with pytest.raises(InputError, match="^graph: too large"):
        Instance(networkx.path_graph(6_000), x=1)
    with pytest.raises(InputError, match="^edges: too large"):
        Instance(kind="graphic", x=[1] * len(MANY), edges=MANY)


@pytest.mark.parametrize(
    ("spelled", "value"), [("0.123_456e-3", "0.000123456"), ("1_0e-0_2", "0.1"), ("+0.5E+0", "1/2")]
)
def test_every_toml_number_is_read(spelled, value):
    document = parse(f'kind = "uniform"\nrank = 1\nx = [{spelled}]'.encode())
    assert Instance(document).x[1] == Fraction(value)


def test_a_census_takes_graph_files_and_passes_over_what_lies_beside_them(tmp_path):
    for name in ("triangle.g6", "triangle.graphml", "spaces.txt"):
        (tmp_path / name).write_bytes((INPUTS / name).read_bytes())
    (tmp_path / "README.txt").write_text("These are my graphs, of which I am fond.")
    own, notes = notes_of(census, tmp_path, workers=0)
    assert [(row["case"], row["value"]) for row in own.rows] == [("spaces.txt", "6/7"), ("triangle.graphml", "6/7")]
    assert "README.txt is left out" in notes
    assert "triangle.g6 is left out of the census: it has no x" in notes
    assert [row["value"] for row in notes_of(census, tmp_path, x="2/3", workers=0)[0].rows] == ["15/19"] * 3
