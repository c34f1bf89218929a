"""The moves on a list. `choosing.moves_for` says which of them a model gets."""
