"""The letter to a manufacturer. It holds no guess, and none of the reviewer's reasons."""
