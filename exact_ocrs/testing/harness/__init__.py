"""Checking a paper's statements with pytest, so that a false one fails the run.

paper.py         the list of statements, and the decorators that turn checks into tests
domain.py        the cases on which a check runs, and the two profiles
inequalities.py  rigorous comparisons, each with a false twin
tally.py         what one check has seen
ledger.py        the evidence for each statement, gathered from the tallies
tables.py        the ledger as text, Markdown and LaTeX
"""
