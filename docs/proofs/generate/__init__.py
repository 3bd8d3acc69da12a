"""Writes the generated blocks and figures of the proof pages: `make proof-pages`."""
