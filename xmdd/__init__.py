"""Exact, cheap quantum oracles from Boolean functions and BDD models."""
