"""What is said of items and outcomes, built from their fields. Every output takes it from here."""
