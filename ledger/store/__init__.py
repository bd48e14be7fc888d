"""PostgreSQL: the log, its hash chain and the embedded server."""
