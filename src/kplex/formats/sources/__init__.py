"""The first stage: from a file, through its archives and its encoding, to bytes and lines."""
