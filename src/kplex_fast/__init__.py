"""Bit-parallel kernels and search. Arrays in, arrays out. Internal to kplex."""
