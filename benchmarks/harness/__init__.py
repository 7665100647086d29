"""What every benchmark shares: how to run, time, journal and write tables."""
