"""Lee and Singla's paper, statement by statement."""
