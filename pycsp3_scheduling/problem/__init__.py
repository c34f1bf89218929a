"""Immutable, picklable data: the model, schedules and reports, and the checker that judges them."""
