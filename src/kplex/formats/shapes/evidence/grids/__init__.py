"""Blocks of values, as both kinds of matrix have."""
