"""What the findings have in common, and what follows from them. Nothing here changes a status."""
