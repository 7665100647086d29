"""Passes over a circuit. `pipeline` has their protocol, and the table of those that lower it."""
