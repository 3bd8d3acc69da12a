"""The states that the audit tries: how they are held, built, edited and solved exactly."""
