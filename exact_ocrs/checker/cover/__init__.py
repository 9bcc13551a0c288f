"""Bounds on the best selectability that hold for every x. Nothing here sees JSON.

docs/every-x-proof.md proves each step, and the lower bound goes through them in this order.

    factors.py     the family is a product, so each factor can have a scheme of its own
    region.py      some image of every x, under a symmetry, lies below an average of the corners
    vertices.py    the vertices of a region that is given by inequalities
    exchanges.py   that average can be taken within one of the first cells
    cells.py       halving loses no point of a cell, and finitely many conditions settle a whole cell
    flows.py       flows that meet those conditions are a scheme
    chosen.py      the same, where the scheme or an adversary names each next element

    hardest.py     the upper bound, from one point
"""
