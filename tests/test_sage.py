"""SageMath's objects, against the real library."""

import os
import subprocess
import sys
from fractions import Fraction
from itertools import combinations

import pytest

from exact_ocrs import Constraint, InputError, Instance, Matroid, evaluate, search, solve, verify
from exact_ocrs.constraints.linear import FiniteField
from tests.support import certified, notes_of

sage = pytest.importorskip("sage.all__sagemath_modules")
graphs = pytest.importorskip("sage.all__sagemath_graphs")
pytestmark = pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")
ZZ, QQ, RR, GF = sage.ZZ, sage.QQ, sage.RR, sage.GF


def test_numbers():
    tenths = [RR(0.1), sage.RDF(0.1), sage.RealNumber("0.1"), sage.RealField(100)("0.1"), QQ(1) / 10]
    instance = Instance(kind="uniform", rank=ZZ(1), x=tenths, y=ZZ(3), order=[ZZ(k) for k in range(1, 6)])
    assert instance == Instance(kind="uniform", rank=1, x=["1/10"] * 5, y=3)
    long = "0.1234567890123456789012345"
    assert Instance("hat:1", x=sage.RealNumber(long)).x[ZZ(1)] == Fraction(long)
    assert Instance("hat:1", x=sage.vector(QQ, [1, 0, QQ(1) / 2])).to_dict()["x"] == ["1", "0", "1/2"]
    assert verify("hat:1", equals=QQ(6) / 7, digits=ZZ(9), time_limit=ZZ(60), max_states=ZZ(1000))
    assert evaluate("uniform:1,2", lambda arrived, selected, i: ZZ(0) if selected else QQ(1) / 2).value == Fraction(
        3, 8
    )
    assert search("hat:1", restarts=ZZ(1), steps=ZZ(3), workers=ZZ(0), time_limit=QQ(121) / 2)
    assert solve("hat:1").scheme.run([ZZ(3)], seed=ZZ(1)) <= {"3"}


def test_a_list_goes_by_the_order_of_groundset_list():
    matroid = sage.Matroid(groundset="cab", bases=["ca", "cb"])
    instance, notes = notes_of(Instance, matroid, x=[QQ(3) / 4, QQ(1) / 4, QQ(1) / 4])
    assert (instance.elements, solve(instance).value) == (("c", "a", "b"), Fraction(4, 5))
    assert "in the order of groundset_list(): c gets 3/4, a gets 1/4, b gets 1/4" in notes


FROZEN = """
from sage.all__sagemath_modules import Matroid
from exact_ocrs import Instance, solve
labels = [frozenset(pair) for pair in ("ab", "bc", "cd")]
for matroid in (Matroid(bases=[labels[:2], labels[1:]]), Matroid(circuits=[labels])):
    solution = solve(Instance(matroid, x=dict(zip(labels, ["1/4", "3/4", "1/2"]))))
    print(solution.instance.order, solution.value, solution.selection[frozenset("ba")])
"""


def test_frozensets_as_labels_have_one_order():
    command = [sys.executable, "-c", FROZEN]
    outputs = {subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "123"}
    assert len(outputs) == 1


def loose_multigraph():
    return graphs.Graph([(0, 1), (2, 3), (2, 3), (4, 4), (0, 5), (1, 5)], multiedges=True, loops=True)


def over_gf9(**options):
    t = GF(9, "t", **options).gen()
    return sage.Matroid(sage.matrix([[1, t, 1], [t, t + 1, 0]]))


@pytest.mark.parametrize(
    ("make", "kind"),
    [
        (lambda: sage.Matroid(loose_multigraph()), "graphic"),
        (lambda: sage.Matroid(graph=graphs.Graph(["ca", "ab", "bc", "cd"]), groundset="zyxw"), "graphic"),
        (lambda: sage.Matroid(graphs.graphs.CompleteGraph(4), regular=True), "linear"),
        (lambda: sage.Matroid(matrix=sage.matrix(QQ, [[2, 1, 0], [1, QQ(1) / 2, 1]]), groundset="zyx"), "linear"),
        (lambda: sage.Matroid(sage.matrix(GF(2), 0, 2)), "linear"),
        (lambda: sage.matroids.catalog.Fano().dual(), "linear"),
        (lambda: sage.matroids.catalog.NonFano().contract("a"), "linear"),
        (lambda: sage.matroids.catalog.Q6(), "linear"),
        (over_gf9, "linear"),
        (lambda: over_gf9(modulus=[1, 0, 1]), "linear"),
        (lambda: sage.matroids.catalog.Vamos(), "bases"),
        (lambda: sage.Matroid(loose_multigraph()).dual(), "bases"),
    ],
)
def test_a_matroid_has_sages_own_ranks(make, kind):
    pytest.importorskip("passagemath_pari", reason="Sage needs PARI for fields that are not prime")
    theirs = make()
    ours = Matroid(theirs)
    assert ours.to_dict()["kind"] == kind
    for size in range(len(ours.elements) + 1):
        for chosen in combinations(theirs.groundset(), size):
            assert ours.rank(chosen) == theirs.rank(chosen)
    certified(solve(Instance(theirs, x="average")))


def test_matroids_of_any_size():
    k7 = Instance(sage.Matroid(graphs.graphs.CompleteGraph(7)), x=QQ(2) / 7)
    assert solve(k7).value == solve("complete:7").value
    assert Matroid(sage.matroids.PG(4, 2)).rank() == 5
    assert len(Matroid(sage.matroids.Uniform(2, 25)).maximal_sets()) == 300


def test_graphs_and_their_views():
    cycle = graphs.graphs.CycleGraph(4)
    assert solve(Instance(cycle, x=QQ(3) / 4)).value == Fraction(148, 175)
    assert Matroid(loose_multigraph()).rank() == 3
    assert "0-3 gets 0" in notes_of(Instance, cycle, x=[1, 0, 1, 1])[1]
    weighted = graphs.Graph([(0, 1, 7), (2, 3, 7)])
    assert Constraint(kind="matching", edges=weighted.edges()).is_feasible([1, 2])
    assert "two parallel edges" in notes_of(Matroid, cycle.to_directed())[1]


def test_entries_bring_their_field():
    pytest.importorskip("passagemath_pari")
    rows = [[1, 1, 0], [1, 0, 1], [0, 1, 1]]
    for ring, rank in ((GF(2), 2), (GF(3), 3), (ZZ, 3), (QQ, 3)):
        matrix = sage.matrix(ring, rows)
        for keys in ({"matrix": matrix}, {"vectors": matrix.columns()}, {"matrix": rows, "field": ring}):
            assert Matroid(kind="linear", **keys).rank() == rank
    assert Matroid(kind="linear", field=GF(9, "t"), vectors=[[1, 3], [3, 4]]).rank() == 1
    with pytest.raises(InputError, match="the entries are in GF"):
        Matroid(kind="linear", matrix=sage.matrix(GF(2), rows), field=3)
    with pytest.raises(InputError, match="neither the rationals nor"):
        Matroid(kind="linear", matrix=rows, field=sage.Zmod(9))
    with pytest.raises(InputError, match="expected a number"):
        Matroid(kind="linear", matrix=sage.matrix(sage.Zmod(9), rows))


def test_conway_polynomials_are_sages_for_every_order_within_the_limit():
    conway = pytest.importorskip("conway_polynomials").database()
    orders = [(int(p), k) for p in sage.prime_range(257) for k in range(2, 17) if p**k <= 2**16]
    assert len(orders) == 93
    assert all(FiniteField.conway(p, k).modulus == tuple(conway[p][k]) for p, k in orders)
