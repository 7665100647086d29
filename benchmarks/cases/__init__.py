"""The models that are measured, described as plain data."""
