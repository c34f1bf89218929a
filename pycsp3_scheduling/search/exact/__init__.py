"""Branch and bound for the two structures of the papers."""
