"""Pictures of diagrams, by Graphviz, and plots of trade-offs, by Matplotlib."""
