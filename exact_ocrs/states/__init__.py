"""The graph of residual problems that an online algorithm walks.

`graph` says what such a graph is. `known_order`, `random_order` and `graph_minors` build one, with the help of
`residuals`, or of `residual_arrays` where the families are many. `layers` lays it out in arrays, on which `recurrence`
finds the best algorithm exactly, and `estimates` does so in floating point.
"""
