"""Netting-set values and collateral on paths."""
