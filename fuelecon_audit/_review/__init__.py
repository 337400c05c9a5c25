"""The audit as a whole: running the topics, patterns across them, and decisions."""
