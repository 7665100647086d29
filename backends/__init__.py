"""Exporters. They see gates only, and each imports its framework when it is loaded."""
