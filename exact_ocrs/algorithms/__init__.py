"""The paper's algorithms, the baselines, the user's own, and the reduction."""
