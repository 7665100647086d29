"""The ways to make a model: `load`, the `from_*` functions, programs and their arithmetic."""
