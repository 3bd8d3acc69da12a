"""Exact maximum k-plex solver."""
