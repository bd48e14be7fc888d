"""Curves, credit and FX rates, from the ledger's market data."""
