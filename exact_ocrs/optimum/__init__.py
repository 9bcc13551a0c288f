"""Methods for the selectability LP. None of them knows an arrival model by name.

`solver` states the LP and chooses a method, and `outcome` is what it returns. `guide` and `descent` search in floating
point. `flow`, `ties` and `mixture` are three ways to an exact answer. `heaviest_subsets` and `subfamilies` find the
best algorithm for given weights where there is no state graph, and `roomiest_first` serves many orders at once.
"""
