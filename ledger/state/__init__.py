"""The pure fold from events to a book, and the rules that refuse an event."""
