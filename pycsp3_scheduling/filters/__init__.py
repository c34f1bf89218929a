"""One filtering rule a file, on plain integer arrays. Each is a kernel: see `arrays`."""
