"""Results as JSON documents for programs and as tables for people."""
