"""Nested formats, which are parsed whole."""
