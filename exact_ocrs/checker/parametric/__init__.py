"""Bounds that hold at every value of a parameter. Nothing here sees JSON.

polynomials.py   polynomials with whole coefficients, and their quotients
signs.py         the sign of a polynomial on an interval or at a root. Every decision is one of these
admission.py     that x is admissible, and with `values` an optimum of the ex-ante relaxation
games.py         both bounds on the best selectability
online.py        what rules select and earn on a state graph
offline.py       the same where the whole active set is seen
"""
