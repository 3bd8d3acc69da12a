"""The engine, compiled from one source for each instruction set."""
