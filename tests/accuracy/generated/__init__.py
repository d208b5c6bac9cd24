"""A property test: seeded, well-typed programs run in CPython, and nothing that happens may contradict the binary."""
