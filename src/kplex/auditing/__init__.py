"""The search for a state on which a bound is too low."""
