"""The public path of Qiskit's synthesis plugins."""

from xmdd.integrations.qiskit_plugin import BitOraclePlugin, PhaseOraclePlugin

__all__ = ["BitOraclePlugin", "PhaseOraclePlugin"]
