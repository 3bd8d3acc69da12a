"""Formats with no keyword, which must not be taken for an edge list."""
