"""What the shapes judge a table by: its heading, its columns and its block of values."""
