"""A driver for ORE, the Open Source Risk Engine: `python -m benchmarks.ore CASE.json`."""
