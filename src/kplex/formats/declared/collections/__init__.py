"""The formats of benchmark collections and solvers, whose vertices are numbers."""
