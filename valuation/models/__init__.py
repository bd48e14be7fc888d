"""Random numbers and paths."""
