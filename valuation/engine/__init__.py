"""One simulation for the whole book, and its results."""
