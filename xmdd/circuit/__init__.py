"""Gates, lowering, cost and verification. Nothing here knows of X-map diagrams."""
