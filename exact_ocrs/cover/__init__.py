"""The infimum of the best selectability over a whole polytope, with proofs of both bounds.

From below: the polytope is covered by cells, and each cell gets a scheme that serves all its points.
From above: one hard point, with dual weights. docs/every-x-proof.md says why each is right.

    flows.py        the inequalities that a scheme must satisfy, as functions of x
    chosen_flows.py the same, where the scheme or an adversary names each next element
    cell_program.py the LP of one cell, in floating point and exactly
    rounding.py     from floating-point flows to exact ones
    corners.py      where a cover starts
    triangulation.py its first cells
    cells.py        a cell, and its halves
    refining.py     halving cells toward a goal, and proving their bounds
    spreading.py    sharing that work out
    hardest.py      the search for a hard point
    attack.py       the adaptive adversary at such a point
    regions.py      the covers that a constraint and an arrival model need
    goals.py        when the work is done
    infimum.py      the loop that closes the gap
"""
