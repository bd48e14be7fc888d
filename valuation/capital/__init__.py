"""Regulatory capital on paths."""
