"""The mathematics that all certificates share. It works on typed data, and knows no model or algorithm."""
