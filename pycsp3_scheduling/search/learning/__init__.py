"""Our own propagation, with clause learning on the bounds of integers (lazy clause generation)."""
