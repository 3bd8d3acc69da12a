"""The formats of programs for social networks."""
