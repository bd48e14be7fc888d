"""Initial margin on paths."""
