"""The last stage: from the edges that a source lists, and their names, to a `Graph`."""
