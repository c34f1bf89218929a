"""The constraints of the engine. `base.Propagator` is their interface, and `template.py` shows how to add one."""
