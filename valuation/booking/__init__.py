"""Closes, quotes and replays: the only part of valuation that touches the store."""
