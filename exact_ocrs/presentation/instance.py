"""An instance of any kind as HTML: its constraint in words, and a row for each element."""

from collections.abc import Sequence
from typing import Any

from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.instances.instance import Instance, problem_of
from exact_ocrs.presentation import dependence, page
from exact_ocrs.presentation.figures import figure_if_possible, graph
from exact_ocrs.presentation.figures.subject import Subject
from exact_ocrs.presentation.markup import escaped
from exact_ocrs.problems.fields import Document

_MOST_LISTED = 40
_MOST_ROWS_IN_A_NOTEBOOK = 60
# What a feasible set is. Each field is one of the kind's keys.
_FEASIBLE = {
    "uniform": "it has at most {rank} of the elements",
    "partition": "it takes {quotas}",
    "laminar": "it takes {quotas}",
    "graphic": "its edges form a forest",
    "linear": "its vectors are linearly independent over {field}",
    "transversal": "each of its elements can be given a different one of its neighbours",
    "bases": "it lies inside one of the bases {sets}",
    "circuits": "it contains none of the circuits {sets}",
    "matching": "its edges share no vertex",
    "knapsack": "its sizes add up to at most {capacity}",
    "maximal": "it lies inside one of the sets {sets}",
}
_MEANINGS = {
    "x": "x is the probability that the element is active, independently of the others.",
    "y": "y is what it is worth when active.",
    "values": "Here x solves the ex-ante relaxation, and an element is active when its value is in its top x quantile.",
}
_X_UNDER_LAWS = (
    "x is the probability that the element is active. The exclusive sets, the joint laws and the remaining elements "
    "are independent of each other."
)
_BATCHES = "A scheme sees who is active in a whole batch, and then selects among them."


def in_a_notebook(instance: Instance) -> str:
    """With its name, and its graph if matplotlib is there to draw one."""
    document = instance.to_dict()
    title = escaped(document.get("name") or f"{document['kind']} instance")
    body = described(instance, graph_of(instance), _MOST_ROWS_IN_A_NOTEBOOK)
    return f"<div><p><strong>{title}</strong></p>{body}</div>"


def graph_of(instance: Instance) -> bytes | None:
    """The picture of its graph, if it has one that can be drawn."""
    if "edges" not in instance.to_dict():
        return None
    return figure_if_possible(lambda axes: graph.draw(axes, Subject(instance, {}, None)))


def described(instance: Instance, picture: bytes | None, most_rows: int | None = None) -> str:
    """`picture` is that of its graph."""
    document = instance.to_dict()
    sentences = [f"A set is feasible if {_feasible(document)}."]
    if document.get("relaxation"):
        sentences.append("x need only lie in the relaxation of the polytope.")
    if "parameter" in document:
        name, start, end = (document["parameter"][key] for key in ("name", "from", "to"))
        sentences.append(f"The parameter {name} lies between {start} and {end}.")
    sentences.append(_BATCHES if "batches" in document else f"The instance's order is {_listed(instance.order)}.")
    sentences += dependence.sentences(document)
    if "orders" in document:
        orders = [f"({', '.join(each['order'])}) with probability {each['weight']}" for each in document["orders"]]
        sentences.append(f"Its orders are {_listed(orders)}.")
    columns = {"element": list(instance.elements)} | _constraint_columns(document) | _number_columns(instance)
    columns |= dependence.columns(document)
    rows = list(zip(*columns.values()))
    shown = rows[:most_rows]
    has_laws = "exclusive" in document or "joint" in document
    meanings = _MEANINGS | {"x": _X_UNDER_LAWS} if has_laws else _MEANINGS
    notes = [meaning for name, meaning in meanings.items() if name in columns]
    if len(shown) < len(rows):
        notes.append(f"The first {len(shown)} of {len(rows):,} elements are shown.")
    caption = "Each edge is an element." if "parameter" in document else graph.CAPTION
    table = page.table([list(columns), *shown], " ".join(notes))
    return page.paragraph(" ".join(sentences)) + page.figure(picture, caption) + table


def _feasible(constraint: Document) -> str:
    if constraint["kind"] == "intersection":
        parts = [f"({number}) {_feasible(part)}" for number, part in enumerate(constraint["of"], 1)]
        return "all of these hold: " + "; ".join(parts)
    sets = [f"{{{', '.join(labels)}}}" for labels in constraint.get("sets", [])]
    quotas = [f"at most {most} from {labels}" for most, labels in zip(constraint.get("capacities", []), sets)]
    field = constraint.get("field", "Q")
    words = {
        "sets": _listed(sets) or "(there are none)",
        "quotas": _listed(quotas) or "any elements",
        "field": "the rationals" if field == "Q" else f"GF({field})",
    }
    wording = _FEASIBLE.get(constraint["kind"], "the {kind} constraint allows it")
    return wording.format_map(constraint | words)


def _constraint_columns(constraint: Document) -> dict[str, list[str]]:
    columns = {}
    if "edges" in constraint:
        columns["edge"] = [" – ".join(edge) for edge in constraint["edges"]]
    if "vectors" in constraint:
        columns["vector"] = [f"({', '.join(vector)})" for vector in constraint["vectors"]]
    if "neighbors" in constraint:
        columns["neighbours"] = [", ".join(neighbours) for neighbours in constraint["neighbors"]]
    if "sizes" in constraint:
        columns["size"] = list(map(str, constraint["sizes"]))
    for number, part in enumerate(constraint.get("of", []), 1):
        for heading, cells in _constraint_columns(part).items():
            columns[f"{heading} ({number})"] = cells
    return columns


def _number_columns(instance: Instance) -> dict[str, list[str]]:
    """With a parameter the numbers are formulas, as the user wrote them."""
    document = instance.to_dict()
    columns = {}
    if "parameter" in document:
        if "values" in document:
            columns["values"] = list(map(_distribution, document["values"]))
        return columns | {key: document[key] for key in ("x", "y") if key in document}
    problem = problem_of(instance)
    if problem.values is not None:
        columns["values"] = [_distribution([map(abridged, atom) for atom in atoms]) for atoms in problem.values]
    columns["x"] = list(map(abridged, problem.x))
    if problem.y is not None:
        columns["y"] = list(map(abridged, problem.y))
    return columns


def _distribution(atoms: list[Any]) -> str:
    return _listed([f"{value} with probability {probability}" for value, probability in atoms])


def _listed(items: Sequence[str]) -> str:
    if len(items) <= _MOST_LISTED:
        return ", ".join(items)
    return f"{', '.join(items[:_MOST_LISTED])}, and {len(items) - _MOST_LISTED:,} more"
