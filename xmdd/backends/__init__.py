"""Exporters. They see gates only, and each imports its framework when it is loaded.

Their source is the folder `backends/` at the top of the repository. A wheel holds them beside this
file; in a checkout, that folder is the rest of this package.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from xmdd.errors import MissingExtraError

_HERE = os.path.dirname(__file__)
if not os.path.exists(os.path.join(_HERE, "qasm.py")):
    __path__.append(os.path.join(os.path.dirname(os.path.dirname(_HERE)), "backends"))

if TYPE_CHECKING:  # A type checker does not follow `__path__`.
    from backends import cirq as cirq
    from backends import pennylane as pennylane
    from backends import pyzx as pyzx
    from backends import pyzx_optimizer as pyzx_optimizer
    from backends import qasm as qasm
    from backends import qiskit as qiskit
    from backends import qiskit_drawing as qiskit_drawing
    from backends import qualtran as qualtran

FRAMEWORKS = {
    "qiskit": "Qiskit",
    "cirq": "Cirq",
    "pyzx": "PyZX",
    "qualtran": "Qualtran",
    "pennylane": "PennyLane",
}
"""Each framework's title, by the name that its package, its extra and its exporter share."""


def require(package: str, extra: str | None = None) -> None:
    """Refuse, naming the extra to install, unless the package imports."""
    extra = extra or package
    try:
        import_module(package)
    except ImportError as error:
        fault = "is not installed" if error.name == package else f"does not import ({error})"
        raise MissingExtraError(
            f'{FRAMEWORKS.get(package, package)} {fault}; install xmdd with its "{extra}" extra: '
            f'pip install "xmdd[{extra}]"',
            name=package,
        ) from error
