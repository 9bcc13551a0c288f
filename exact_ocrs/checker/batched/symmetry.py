"""What a symmetry of x and the feasible sets must also keep, if there are batches or laws."""

from collections.abc import Sequence

from ..core.dependence import Dependence
from ..core.sets import Order, mask_of, members
from ..core.symmetry import Symmetry
from ..errors import require


def require_independent_twins(symmetry: Symmetry, dependence: Dependence, batches: Sequence[int]) -> None:
    """Exchanging twins then keeps every batch and every law as it is."""
    for twins in map(mask_of, symmetry.twins):
        in_one_batch = twins and any(twins & batch == twins for batch in batches)
        require(in_one_batch, "a class of twins does not lie in one batch")
        require(not any(twins & law.elements for law in dependence.laws), "a twin lies in a law")


def require_preserves_dependence(generators: Sequence[Order], dependence: Dependence) -> None:
    """Each generator takes batches to batches, and laws to laws."""
    batches = set(map(mask_of, dependence.batches))
    laws = {frozenset(law.outcomes) for law in dependence.laws}
    for images in generators:
        require({_image(images, batch) for batch in batches} == batches, "a symmetry does not preserve the batches")
        moved = {frozenset((chance, _image(images, active)) for chance, active in law) for law in laws}
        require(moved == laws, "a symmetry does not preserve the laws")


def on_batches(generators: Sequence[Order], batches: list[int]) -> Symmetry:
    """The same group, as it permutes the places of these batches."""
    permutations = [tuple(batches.index(_image(images, batch)) for batch in batches) for images in generators]
    return Symmetry(len(batches), generators=permutations)


def _image(images: Order, chosen: int) -> int:
    return mask_of(images[i] for i in members(chosen))
