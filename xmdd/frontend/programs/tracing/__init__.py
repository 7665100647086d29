"""What a trace holds: symbolic values, the conditions of its paths, and each path's memory."""
