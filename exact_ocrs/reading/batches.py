"""The key `batches`: a partition of the elements in arrival order, or a graph's vertex arrivals."""

from itertools import chain

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.fields import Document, is_list, read_sequence, read_word
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.problem import Order

Batches = tuple[tuple[int, ...], ...]
_VERTICES_IN_A_NOTE = 12


def read_batches(given: object, ground: Ground, constraint: Document, order: Order | None) -> Batches:
    """The batches that are not empty. The instance's `order`, if it has one, must agree with them.

    `constraint` has the constraint's keys in their standard spelling.
    """
    if is_list(given):
        batches = _listed_batches(given, ground)
    elif isinstance(given, str) and read_word(given, "batches") == "vertices":
        batches = _vertex_arrivals(constraint)
    else:
        raise InputError(f"batches: expected a list of lists of elements, or 'vertices', found {quoted(given)}")
    batches = tuple(batch for batch in batches if batch)
    return batches if order is None else _cut_from(order, batches, ground)


def require_disjoint(ground: Ground, groups: list[tuple[str, int]], rule: str) -> None:
    """Refuse sets that overlap. Each comes with its place."""
    places: dict[int, str] = {}
    for place, group in groups:
        for i in members(group):
            if i in places:
                raise InputError(f"{place}: the element {quoted(ground.labels[i])} is also in {places[i]}; {rule}")
            places[i] = place


def _listed_batches(given: object, ground: Ground) -> Batches:
    rule = "the batches must be a partition of the elements"
    batches = {}
    for number, listed in enumerate(read_sequence(given, "batches"), 1):
        place = f"batches, batch {number}"
        batches[place] = tuple(ground.positions(listed, place))
    require_disjoint(ground, [(place, mask_of(batch)) for place, batch in batches.items()], rule)
    missing = set(range(ground.size)).difference(*batches.values())
    if missing:
        raise InputError(f"batches: the element {quoted(ground.labels[min(missing)])} is in no batch; {rule}")
    return tuple(batches.values())


def _vertex_arrivals(constraint: Document) -> Batches:
    """The vertices come in the order in which `edges` first names them. An edge comes with the last of its own."""
    if "edges" not in constraint:
        kind = constraint["kind"]
        raise InputError(f"batches: 'vertices' needs a graph, but the kind {kind!r} has no `edges`; list the batches")
    edges = constraint["edges"]
    vertices = list(dict.fromkeys(chain.from_iterable(edges)))
    time_of = {vertex: time for time, vertex in enumerate(vertices)}
    batches: list[list[int]] = [[] for _ in vertices]
    for i, edge in enumerate(edges):
        batches[max(time_of[vertex] for vertex in edge)].append(i)

    shown = ", ".join(vertices[:_VERTICES_IN_A_NOTE]) + (", ..." if len(vertices) > _VERTICES_IN_A_NOTE else "")
    note(
        f"batches: the vertices arrive as the edges first name them ({shown}), each with its edges to earlier ones. "
        "An arrival model that reorders the batches keeps these same batches, so it does not reorder the vertices"
    )
    return tuple(map(tuple, batches))


def _cut_from(order: Order, batches: Batches, ground: Ground) -> Batches:
    """The same batches, with the elements of each as the order has them."""
    cut = []
    start = 0
    for batch in batches:
        stretch = order[start : start + len(batch)]
        early = [i for i in stretch if i not in batch]
        if early:
            raise InputError(
                f"order: it has {quoted(ground.labels[early[0]])} where the batch {ground.braces(mask_of(batch))} "
                "is due; the batches arrive as they are listed, so leave out `order`, or list the batches in it"
            )
        cut.append(stretch)
        start += len(batch)
    return tuple(cut)
