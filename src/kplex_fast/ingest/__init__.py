"""Turning raw bytes and edge arrays into adjacency arrays."""
