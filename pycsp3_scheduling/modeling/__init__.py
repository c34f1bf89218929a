"""What users call. It validates and records; it encodes nothing."""
