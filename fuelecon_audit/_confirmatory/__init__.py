"""Confirmatory review under 600.008: the reviewer's own tests, and the official results."""
