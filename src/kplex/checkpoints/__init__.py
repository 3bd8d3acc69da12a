"""Saving a search in a file, and resuming it. The format: docs/checkpoints.md."""
