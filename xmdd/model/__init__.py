"""A Boolean function with named inputs and outputs."""

from xmdd.model.model import Model

__all__ = ["Model"]
