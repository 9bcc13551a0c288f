"""One file for each arrival model. To add one, add a file that sets `MODEL`; nothing else lists them.

A model that tells the scheme its order need only extend `KnownOrder`, as `fixed.py` does. Its optimum, and every
algorithm, can then be checked. `_model.py` says what any other model must supply.
"""
