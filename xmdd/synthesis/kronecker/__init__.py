"""A function with few paths, as a Kronecker expansion: Shannon or Davio at each node."""
