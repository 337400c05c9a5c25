"""One audit, from its files to its result: the topics in order, for each manufacturer apart."""
