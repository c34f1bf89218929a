"""One filtering rule a file, on plain integer arrays. Each is a kernel: see `arrays`."""

from . import kernels as kernels  # before any kernel is imported
