"""Large neighbourhood search: frees a part of the best schedule, and solves for that part alone."""
