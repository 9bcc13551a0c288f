"""The gallery's instances with their parameters free. Run this file to watch each approach its limit."""

from fractions import Fraction

from exact_ocrs import Instance, solve


def k_units(n: int, k: int = 2) -> Instance:
    """For k = 2, the best c falls toward 0.6148 (Jiang, Ma and Zhang)."""
    return Instance(f"uniform:{k},{n}")


def k4_matchings(epsilon: Fraction) -> Instance:
    """The edges of a 4-cycle, and then its rare diagonals. The best c falls toward 2/5."""
    edges = [[1, 2], [3, 4], [2, 3], [4, 1], [1, 3], [2, 4]]
    return Instance(kind="matching", edges=edges, x=[(1 - epsilon) / 2] * 4 + [epsilon] * 2)


def knapsack(epsilon: Fraction, large: int) -> Instance:
    """A sure small item, `large` items of just over half, and a rare full one. c falls toward 1/(3 + e^-2)."""
    size = Fraction(1, 2) + epsilon
    x = [1, *[(1 - 2 * epsilon) / (large * size)] * large, epsilon]
    return Instance(kind="knapsack", sizes=[epsilon, *[size] * large, 1], capacity=1, x=x, relaxation=True)


def rank_one(n: int) -> Instance:
    """Against the almighty adversary, the best greedy scheme's c falls toward 1/e."""
    return Instance(f"uniform:1,{n}")


def main() -> None:
    for name, arrival, instances in (
        ("k units", "fixed", [k_units(n) for n in (4, 20, 200)]),
        ("K4 matchings", "fixed", [k4_matchings(Fraction(1, d)) for d in (10, 100, 10_000)]),
        ("knapsack", "fixed", [knapsack(Fraction(1, d), m) for d, m in ((10, 2), (100, 20), (10_000, 200))]),
        ("rank 1", "almighty-greedy", [rank_one(n) for n in (3, 8, 14)]),
    ):
        print(f"{name}:", ", ".join(f"{float(solve(instance, arrival).value):.4f}" for instance in instances))


if __name__ == "__main__":
    main()
