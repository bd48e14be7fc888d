"""Double entry: accounts, entries and balances."""
