"""Simulators of Clifford+T gates, for small circuits and for samples."""
