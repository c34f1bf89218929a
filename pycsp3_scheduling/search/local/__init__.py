"""Heuristics over the orders of the resources. Whatever they find goes to the checker."""
