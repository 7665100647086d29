"""A dense truth table, by a fixed schedule of in-place Toffolis and linear algebra."""
