"""X-map decision diagrams."""
