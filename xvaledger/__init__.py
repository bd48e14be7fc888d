"""The front door: the `xva` command and its demo."""
