"""Small circuits with known costs, from which strategies build."""
