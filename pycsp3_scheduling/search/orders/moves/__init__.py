"""The moves of the search on orders. `template.py` shows how to add one, and `catalogue.py` lists them."""
