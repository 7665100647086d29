"""Binary decision diagrams as plain data, and the bridge to `dd`'s managers."""

from xmdd.bdd.nodes import FALSE, TRUE, Bdd, BddBuilder

__all__ = ["FALSE", "TRUE", "Bdd", "BddBuilder"]
