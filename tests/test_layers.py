import ast
import subprocess
import sys
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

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


def module_paths():
    """The file of each module, by its full name."""
    paths = {}
    for package, folder in [("xmdd", PACKAGE), ("xmdd.backends", Path(xmdd.backends.__path__[-1]))]:
        for path in folder.rglob("*.py"):
            name = ".".join([package, *path.relative_to(folder).with_suffix("").parts])
            paths.setdefault(name.removesuffix(".__init__"), path)
    return paths


def with_packages(module):
    """A module's name, and those of the packages that hold it."""
    return {module.rsplit(".", dropped)[0] for dropped in range(module.count(".") + 1)}


def import_graph(paths):
    """The modules that each one names in any import, and the packages that those imports load."""
    graph = {}
    for module, path in paths.items():
        package = module if path.stem == "__init__" else module.rpartition(".")[0]
        named = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                named.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), package)
                members = [f"{source}.{alias.name}" for alias in node.names]
                named.update(member if member in paths else source for member in members)
        loaded = {each for name in named for each in with_packages(name)} - with_packages(module)
        graph[module] = sorted((named | loaded) & paths.keys())
    return graph


def circle_in(paths):
    try:
        TopologicalSorter(import_graph(paths)).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return None


def test_no_import_runs_in_a_circle():
    assert circle_in(module_paths()) is None


@pytest.mark.parametrize(
    "way_back",
    [
        "import top.a",
        "def later():\n    from top import a",
        "if TYPE_CHECKING:\n    from ..a import A",
    ],
)
def test_a_circle_is_found_through_a_package_wherever_the_import_stands(tmp_path, way_back):
    sources = {"a": "from top.b.c import C", "b/__init__": way_back, "b/c": ""}
    (tmp_path / "b").mkdir()
    paths = {}
    for name, source in sources.items():
        path = tmp_path / f"{name}.py"
        path.write_text(source)
        paths["top." + name.removesuffix("/__init__").replace("/", ".")] = path
    assert set(circle_in(paths)) == {"top.a", "top.b"}


def test_one_name_means_one_class_even_if_it_is_private():
    homes = defaultdict(list)
    for module, path in module_paths().items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(module)
    assert homes["Netlist"] == ["xmdd.netlist.graph"]
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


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
    checked += ("circuit.emitter", "circuit.pool", "circuit.tracker")
    assert [name for name in names_imported_by("verify") if name.startswith(checked)] == []


def test_importing_xmdd_loads_no_framework_and_not_even_dd():
    heavy = {"qiskit", "cirq", "pyzx", "qualtran", "numpy", "matplotlib", "dd", "pysat"}
    script = "import sys, xmdd; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert heavy.isdisjoint(loaded.stdout.decode().split())
