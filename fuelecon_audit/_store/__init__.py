"""What users keep: results, decisions, cases and seals, in every released format."""
