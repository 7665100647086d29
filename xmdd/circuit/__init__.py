"""Gates, their cost, gadgets and passes. Nothing here knows of diagrams or netlists."""
