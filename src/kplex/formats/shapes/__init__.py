"""The third stage: what the rows of a table mean.

Each shape is a module that says whether a table fits it (`fit.Shape`), and `choice` reads the one
that does. To add a shape, write its module and put it in this list.
"""

# Each module, and the `format` that picks it. The first that is sure of a table reads it.
SHAPES = {
    "square_matrix": "matrix",
    "two_mode_matrix": "matrix",
    "interactions": "sif",
    "adjacency_list": "adjlist",
    "nominations": "nominations",
    "edge_list": "edgelist",
}
FORMATS = set(SHAPES.values())
