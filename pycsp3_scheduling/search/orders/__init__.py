"""Local search on the orders of machines. Begin reading at `searcher.py`, and then `plan.py`."""
