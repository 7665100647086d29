import ast
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import xmdd

PACKAGE = Path(xmdd.__file__).parent
LAYERS = [
    {"errors", "gf2", "progress", "recursion"},
    {"limits", "spreading"},
    {"bdd", "files"},
    {"model"},
    {"circuit", "diagram", "formats"},
    {"backends", "constructors", "storage", "synthesis"},
    {"oracle"},
    {"pictures"},
    {"api"},
    {"batch", "qiskit_plugin"},
    {"cli"},
    {"__init__", "__main__"},
]
HEIGHTS = {name: height for height, layer in enumerate(LAYERS) for name in layer}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("xmdd."))


def imports_of(part):
    folder = PACKAGE / part
    files = folder.rglob("*.py") if folder.is_dir() else [folder.with_suffix(".py")]
    return {imported for path in files for imported in imported_parts(path)} - {part}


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
    assert imports_of("backends") <= {"circuit", "errors", "progress"}


def test_importing_xmdd_loads_no_framework_and_not_even_dd():
    heavy = {"qiskit", "cirq", "pyzx", "qualtran", "numpy", "matplotlib", "dd"}
    script = "import sys, xmdd; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert heavy.isdisjoint(loaded.stdout.decode().split())


def test_every_package_is_listed_for_the_wheel():
    settings = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text(encoding="utf-8"))
    found = {
        ".".join(Path(folder).relative_to(PACKAGE.parent).parts)
        for folder, _, files in os.walk(PACKAGE, followlinks=True)
        if "__init__.py" in files
    }
    assert found == set(settings["tool"]["setuptools"]["packages"])
