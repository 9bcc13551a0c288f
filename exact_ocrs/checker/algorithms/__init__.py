"""One file for each algorithm: its keys, its rule and its words. `evaluation/` works out what a rule achieves.

To add one, add a file that sets `ALGORITHM` to a class, as `halving.py` does; nothing else lists them.
"""
