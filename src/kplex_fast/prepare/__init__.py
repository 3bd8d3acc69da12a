"""What comes before the search: the order, a first solution, the core and the truss."""
