"""The local app. It calculates nothing, and shows the report's own page."""
