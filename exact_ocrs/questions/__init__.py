"""Answering a question about a problem: solving it, evaluating an algorithm on it, and judging a claim."""
