"""What `synthesize` returns, and its saved form."""

from xmdd.oracle.oracle import Oracle, load_oracle

__all__ = ["Oracle", "load_oracle"]
