"""A search's random start, and its random moves. Weights and values change by factors, to span many scales."""

import random

from exact_ocrs.constraints.points import random_maximal_set
from exact_ocrs.explore.search.space import Candidate, Space

_HEAVIEST = 10**6


def random_start(space: Space, rng: random.Random) -> Candidate:
    """A few maximal sets, or in a relaxation the single elements, with weights of mixed sizes."""
    family = space.family
    size = family.size
    if space.is_relaxed:
        singles = [1 << i for i in range(size)]
        sets = [single if family.feasible(single) else 0 for single in singles] or [0]
    else:
        count = rng.randint(2, size + 2)
        sets = [random_maximal_set(family, rng) for _ in range(count)]
    weighted = tuple((_random_size(rng), chosen) for chosen in dict.fromkeys(sets))
    order = rng.sample(range(size), size) if space.varies_order else range(size)
    y = tuple(_random_size(rng) for _ in range(size))
    return Candidate(weighted, tuple(order), y)


def random_neighbour(space: Space, candidate: Candidate, rng: random.Random) -> Candidate:
    """The candidate after one move, which concerns its set number k or its element i."""
    size = space.family.size
    sets = list(candidate.sets)
    order = list(candidate.order)
    y = list(candidate.y)
    k = rng.randrange(len(sets))
    i = rng.randrange(size or 1)
    weight, chosen = sets[k]
    moves = _moves(space)
    if not moves:
        return candidate
    move = rng.choice(moves)
    match move:
        case "scale":
            sets[k] = (_scaled(weight, rng), chosen)
        case "copy":
            other_weight, _ = rng.choice(sets)
            sets[k] = (other_weight, chosen)
        case "exchange":
            kept = chosen & rng.getrandbits(size)
            sets[k] = (weight, random_maximal_set(space.family, rng, kept))
        case "add" if len(sets) <= size + 1:
            lightest, _ = min(sets)
            sets.append((_scaled(lightest, rng), random_maximal_set(space.family, rng)))
        case "drop" if len(sets) > 1:
            del sets[k]
        case "thin":
            sets[k] = (weight, chosen & ~(1 << i))
        case "order":
            order.insert(rng.randrange(size), order.pop(i))
        case "value":
            y[i] = _scaled(y[i], rng)
        case "values" | "rarer":
            factor = random_factor(rng)
            y = [_clamped(value * factor) if chosen >> j & 1 else value for j, value in enumerate(y)]
            if move == "rarer":  # Hard instances hide their value in rare sets.
                sets[k] = (_clamped(weight / factor), chosen)
    return Candidate(tuple(sets), tuple(order), tuple(y))


def _moves(space: Space) -> list[str]:
    """A move that is listed more often is drawn more often."""
    moves = []
    if space.varies_x:
        moves += ["scale", "scale", "scale", "copy"]
    if space.varies_x and not space.is_relaxed:
        moves += ["exchange", "add", "drop"]
    if space.varies_x and not space.is_relaxed and space.dependent is not None:
        moves += ["thin"]  # The hardest x that agrees with the keys need not be maximal in the polytope.
    if space.family.size and space.varies_order:
        moves += ["order", "order", "order"]
    if space.family.size and space.varies_values:
        moves += ["value", "values", "rarer"]
    return moves


def _random_size(rng: random.Random) -> int:
    return int(10 ** rng.uniform(2, 4))


def random_factor(rng: random.Random) -> float:
    """A factor that is near 1, or now and then far from it."""
    spread = rng.choice((0.2, 1, 4))
    return float(2 ** (spread * rng.gauss(0, 1)))


def _scaled(weight: int, rng: random.Random) -> int:
    return _clamped(weight * random_factor(rng))


def _clamped(weight: float) -> int:
    return max(1, min(_HEAVIEST, round(weight)))
