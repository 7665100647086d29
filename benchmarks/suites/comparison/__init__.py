"""The parts of the benchmark `compare`."""
