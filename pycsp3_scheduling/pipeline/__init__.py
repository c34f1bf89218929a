"""The whole flow: freeze, close the horizon, preprocess, then export or search. Begin with `flow`."""
