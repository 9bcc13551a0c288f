"""The machinery that evaluates and runs a rule. It knows no algorithm by name: the rules are in `algorithms`."""
