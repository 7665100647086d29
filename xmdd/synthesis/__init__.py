"""From a model to gates: one strategy per file, and the planner."""
