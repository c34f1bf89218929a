"""Scheduling for PyCSP3."""
