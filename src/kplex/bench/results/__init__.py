"""What a run leaves behind: its record, the file that keeps it, and the checks of its answer."""
