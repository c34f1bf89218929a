"""The kinds of resource. Each file has a timeline, and a function that makes those that a model needs."""
