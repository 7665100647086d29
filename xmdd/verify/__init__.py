"""Checks a circuit against its model. It shares no code with what made the circuit."""
