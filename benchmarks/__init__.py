"""Measurements of cost and speed. Run them from the checkout, as `python -m benchmarks NAME`."""
