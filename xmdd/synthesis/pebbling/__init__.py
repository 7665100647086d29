"""Trades qubits for work on a line of parts, by nested checkpoints (Bennett, 1989)."""
