"""Passes over a gate list: lowering to Clifford+T, and cancellation."""
