"""Exporters. They see Clifford+T gates only, and each imports its framework when it is loaded."""

from importlib import import_module

from xmdd.errors import MissingExtraError

FRAMEWORKS = {"qiskit": "Qiskit", "cirq": "Cirq", "pyzx": "PyZX", "qualtran": "Qualtran"}
"""Each framework's title, by the name that its package, its extra and its exporter share."""


def require(framework: str) -> None:
    """Refuse, naming the extra to install, unless the framework imports."""
    try:
        import_module(framework)
    except ImportError as error:
        fault = "is not installed" if error.name == framework else f"does not import ({error})"
        raise MissingExtraError(
            f'{FRAMEWORKS[framework]} {fault}; install xmdd with its "{framework}" extra: '
            f'pip install "xmdd[{framework}]"',
            name=framework,
        ) from error
