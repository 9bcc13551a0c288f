"""The two symmetries that pay with batches. Both keep the feasible sets, x, the batches and the laws."""

from exact_ocrs.constraints.automorphisms import AutomorphismSearch, Permutation, marked
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry, describe
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.arrangement import Arrangement

# In a batch with fewer independent elements, twins save too little to be worth trusting.
TWINS_FROM = 5


def twins_within_batches(arrangement: Arrangement, budget: Budget) -> list[list[int]]:
    """Classes of twins that lie in one batch and in no law. They spare a large batch its 2^k active sets."""
    problem = arrangement.problem
    independent = mask_of(problem.live) & ~sum(law.elements for law in arrangement.laws)
    large = [batch & independent for batch in arrangement.batches if (batch & independent).bit_count() >= TWINS_FROM]
    search = _search(arrangement, budget) if large else None
    if search is None:
        return []
    found = []
    for elements in large:
        classes: list[list[int]] = []
        for i in members(elements):
            budget.tick()
            own = next((twins for twins in classes if search.swaps(twins[0], i)), None)
            if own is None:
                classes.append([i])
            else:
                own.append(i)
        found += [twins for twins in classes if len(twins) > 1]
    return found


def exchanges_of_batches(arrangement: Arrangement, budget: Budget) -> list[Permutation]:
    """Automorphisms that move batches. Each fixes the batches before some batch, and takes that one to a later one."""
    search = _search(arrangement, budget)
    if search is None:
        return []
    batches = arrangement.live_batches
    colours_at = [search.start]
    for batch in batches:
        colours_at.append(_with_batch_marked(colours_at[-1], batch))

    generators: list[Permutation] = []
    for depth in reversed(range(len(batches))):
        for other in range(depth + 1, len(batches)):
            own_orbit, *_ = on_batches(generators, batches).orbits(range(depth, len(batches)))
            if other not in own_orbit:
                image = _with_batch_marked(colours_at[depth], batches[other])
                generator = search.automorphism(colours_at[depth + 1], image)
                if generator is not None and _fixes(generator, batches[:depth]):
                    generators.append(generator)
    return generators


def on_batches(generators: list[Permutation], batches: list[int]) -> Symmetry:
    """The same group, as it permutes the places of the batches."""
    place_of = {i: place for place, batch in enumerate(batches) for i in members(batch)}
    firsts = [members(batch)[0] for batch in batches]
    return Symmetry(len(batches), generators=[[place_of[images[i]] for i in firsts] for images in generators])


def _search(arrangement: Arrangement, budget: Budget) -> AutomorphismSearch | None:
    """An outcome lies inside its law, so a permutation that keeps all these sets takes each law to a law."""
    problem = arrangement.problem
    own = describe(problem.family)
    if own is None:
        return None
    incidence = own + [("batch", batch) for batch in arrangement.batches]
    for law in arrangement.laws:
        incidence.append(("law", law.elements))
        incidence += [(("outcome", probability), active) for probability, active in law.outcomes]
    return AutomorphismSearch(incidence, problem.x, budget)


def _with_batch_marked(colours: list[int], batch: int) -> list[int]:
    for i in members(batch):
        colours = marked(colours, i)
    return colours


def _fixes(generator: Permutation, batches: list[int]) -> bool:
    """Colours are hashes, so the search does not promise this."""
    return all(mask_of(generator[i] for i in members(batch)) == batch for batch in batches)
