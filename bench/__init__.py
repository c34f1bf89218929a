"""Benchmarks, each run as `python -m bench.NAME`, and the runner that they share."""
