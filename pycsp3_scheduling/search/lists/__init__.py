"""Builds schedules from lists of activities, for the whole language, and improves the lists by annealing."""
