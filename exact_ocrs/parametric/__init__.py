"""The best selectability as a piecewise rational function of an instance's parameter.

`cells` is the method that all the rest use: solve at one value, and find how far around it the same solution holds.
`programs` does that for a linear program. `piecewise` is the kind of function that results.

`stretches` cuts the range wherever x changes its formula or touches 0, with the help of `ex_ante` and `covers`.
`optimum` then finds c on each stretch. Its schemes come from `flows` or `mixtures`, and its bounds from the `games`.
"""
