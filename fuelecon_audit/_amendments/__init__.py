"""Compares a round with the one before, record by record, and finds the amendments."""
