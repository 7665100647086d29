import ast
import subprocess
import sys
from pathlib import Path

import xmdd
import xmdd.backends

PACKAGE = Path(xmdd.__file__).parent
LAYERS = [
    {"errors", "gf2"},
    {"limits"},
    {"support"},
    {"bdd"},
    {"netlist"},
    {"model"},
    {"circuit", "formats", "pictures"},
    {"diagram"},
    {"backends", "frontend", "verify"},
    {"synthesis"},
    {"oracle"},
    {"api"},
    {"integrations"},
    {"__init__", "qiskit_plugin"},
    {"cli"},
    {"__main__"},
]
HEIGHTS = {name: height for height, layer in enumerate(LAYERS) for name in layer}


def imported_names(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level or "backends" in path.parts, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.removeprefix("xmdd.") for name in names if name.startswith("xmdd."))


def names_imported_by(part):
    folder = Path(xmdd.backends.__path__[-1]) if part == "backends" else PACKAGE / part
    files = list(folder.rglob("*.py")) if folder.is_dir() else [folder.with_suffix(".py")]
    assert files
    return {name for path in files for name in imported_names(path)} - {"__version__"}


def imports_of(part):
    return {name.split(".")[0] for name in names_imported_by(part)} - {part}


def test_every_part_has_a_layer():
    parts = {p.stem for p in PACKAGE.iterdir() if p.suffix == ".py" or (p / "__init__.py").exists()}
    assert parts == set(HEIGHTS)


def test_imports_run_downwards():
    upwards = [
        (part, imported)
        for part, height in HEIGHTS.items()
        for imported in imports_of(part)
        if HEIGHTS[imported] >= height
    ]
    assert upwards == []


def test_backends_see_gates_only():
    assert imports_of("backends") <= {"circuit", "errors", "model", "support"}


def test_the_verifier_shares_no_code_with_what_it_checks():
    checked = ("synthesis", "diagram", "netlist.optimize", "circuit.builder", "circuit.gadgets")
    assert [name for name in names_imported_by("verify") if name.startswith(checked)] == []


def test_importing_xmdd_loads_no_framework_and_not_even_dd():
    heavy = {"qiskit", "cirq", "pyzx", "qualtran", "numpy", "matplotlib", "dd", "pysat"}
    script = "import sys, xmdd; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert heavy.isdisjoint(loaded.stdout.decode().split())
