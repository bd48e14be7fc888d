"""What happened: events, the book they add up to, the store and the journal."""
