"""Timings against other engines. Nothing here is needed at run time."""
