"""Formulas joined to their inputs, the verdict on a value, and what a topic is."""
