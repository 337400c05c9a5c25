"""Finding the claims of a submission, and what each of them changes."""
