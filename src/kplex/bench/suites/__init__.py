"""Timing kplex and other solvers (its peers) on a list of instances (a suite)."""
