"""Identities that hold at every size, as SymPy expressions.

Each `..._gap` is a difference that must simplify to 0, and each `..._slack` an expression whose sign SymPy
must see from its symbols' assumptions. SymPy can be wrong, so `proofs/` also tests each formula at points.
"""
