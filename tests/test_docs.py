"""The manual's Python blocks and `xmdd` commands run, top to bottom, beside a copy of examples/."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import xmdd
from xmdd.cli.parser import COMMANDS, Parser

ROOT = Path(__file__).resolve().parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
OPTIONAL = {"cirq", "dask", "distributed", "matplotlib", "numpy", "pyzx", "qualtran"}
OPTIONAL |= {"qiskit", "qiskit_aer", "qiskit_qasm3_import", "pennylane", "braket", "qdk", "sympy"}


def blocks(page):
    """Each fenced block's language, first line number and text."""
    text = page.read_text(encoding="utf-8")
    for block in re.finditer(r"^```(\w*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
        yield block[1], text.count("\n", 0, block.start(2)), block[2]


def commands(text):
    """The lines of a shell block that run xmdd, alone or at the end of a pipe."""
    lines = (line.removeprefix("$ ") for line in text.replace("\\\n", " ").splitlines())
    return [line for line in lines if re.search(r"(^|\| )xmdd [\w-]", line)]


def run_python(page, line, text, names):
    try:
        exec(compile("\n" * line + text, str(page), "exec"), names)
    except ImportError as error:
        is_optional = error.name == "dd.cudd" or str(error.name).split(".")[0] in OPTIONAL
        if not is_optional and not isinstance(error, xmdd.MissingExtraError):
            raise
        pytest.skip(f"{page.name}:{line + 1}: {error}")


def run_command(command):
    """Run it in a shell, and return the complaint if it needs something that is not installed."""
    script = f'xmdd() {{ {shlex.quote(sys.executable)} -m xmdd "$@"; }}\n{command}'
    ended = subprocess.run(["sh", "-c", script], capture_output=True, text=True, timeout=120)
    if ended.returncode == 2 and re.search("install (xmdd with|Graphviz)", ended.stderr):
        return ended.stderr
    assert ended.returncode == 0, f"{command}\n{ended.stderr}"
    return None


@pytest.mark.skipif(os.name != "posix", reason="the commands are written for a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_code_on_a_page_runs(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names, lacking = {"__name__": "__main__"}, []
    for language, line, text in blocks(page):
        if language == "python":
            run_python(page, line, text, names)
        elif language in ("console", "sh", "bash", "shell"):
            lacking += filter(None, map(run_command, commands(text)))
    if lacking:
        pytest.skip(lacking[0])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_on_a_page_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_api_page_names_everything_public():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    methods = [name for name in dir(xmdd.Oracle) if name.startswith("to_")]
    assert [name for name in [*xmdd.__all__, *methods] if not re.search(rf"`{name}\b", page)] == []


def test_the_list_of_what_is_modelled_is_the_tracers_own():
    script = runpy.run_path(str(ROOT / "docs" / "list_modelled.py"))
    assert script["PAGE"].read_text(encoding="utf-8").endswith(script["table"]())


@pytest.mark.parametrize("command", COMMANDS)
def test_the_commands_page_names_every_option(command):
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    parser = Parser(command, "")
    import_module(f"xmdd.cli.{command}").add_arguments(parser)
    options = set(re.findall(r"--[a-z][\w-]+", parser.format_usage()))
    assert options - set(re.findall(r"--[\w-]+", page)) == set()
