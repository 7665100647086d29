"""Verilog and SystemVerilog, elaborated by Yosys into word-level cells.

No text of the user's reaches a Yosys script unchecked: files are copied under names of ours, and a
module's or a parameter's name must be a plain identifier.
"""

import json
import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xmdd.formats.source import Source
from xmdd.formats.verilog.staging import DESIGN, Stage
from xmdd.formats.verilog.yosys import run_yosys
from xmdd.model.names import listed, quoted

_IDENTIFIER = re.compile(r"[A-Za-z_][A-Za-z0-9_$]*")
_LITERAL = re.compile(r"[0-9]+'[sS]?[bodhBODH][0-9a-fA-F_]+")
_INTEGER_BITS = 32
_RESULT = "result.json"
_TO_CELLS = ("proc", "flatten", "memory_collect", "memory_map t:$mem_v2 r:WR_PORTS>0 %i", "check")
"""Nothing here optimises, as Yosys would choose values for `x` and make its own adders."""
_HARMLESS = re.compile(
    r"Replacing memory|has no driver|logic loop|[Ll]atch inferred|implicitly declared|"
    r"didn't match|did not match|translate_off|full_case|tri-state"
)
"""Warnings that change no function, or whose cause is refused by name if an output needs it."""


def elaborate(source: Source) -> tuple[dict[str, Any], Stage]:
    """The flattened top module as Yosys's JSON, and the names of its files."""
    with TemporaryDirectory() as folder:
        stage = Stage(source, Path(folder))
        top = _checked_name(source, source.top or _only_top(source, stage), "module")
        settings = "".join(
            f" -chparam {_checked_name(source, name, 'parameter')} {_constant(source, value)}"
            for name, value in (source.parameters or {}).items()
        )
        commands = [f"hierarchy -check -top {top}{settings}", *_TO_CELLS]
        modules, warnings = _modules(source, stage, "-defer", commands)
    for warning in warnings:
        if "conflicting drivers" in warning:
            raise source.error(None, f"{warning.rstrip(':')}; give each wire one driver")
        if not _HARMLESS.search(warning):
            source.warn(None, f"Yosys: {warning}")
    return next(each for each in modules.values() if "top" in each["attributes"]), stage


def _only_top(source: Source, stage: Stage) -> str:
    modules, _ = _modules(source, stage, "", ["proc"])
    used = {cell["type"] for module in modules.values() for cell in module["cells"].values()}
    tops = [name for name in modules if name not in used]
    if not modules:
        raise source.error(None, "the file has no module; give one that holds a model")
    if len(tops) != 1:
        fault = f"the top module could be {listed(tops or list(modules))}"
        raise source.error(None, f"{fault}; name one with --top, or top=")
    return tops[0]


def _modules(
    source: Source, stage: Stage, option: str, commands: list[str]
) -> tuple[dict[str, Any], list[str]]:
    """A `.v` file may use SystemVerilog's keywords as names, so it is tried as Verilog first."""
    for dialect in ("", "-sv") if source.suffix == ".v" else ("-sv",):
        read = f"read_verilog -noblackbox {dialect} {option} {DESIGN}"
        log = run_yosys([read, *commands, f"write_json {_RESULT}"], stage.folder)
        if log.error is None:
            modules = json.loads((stage.folder / _RESULT).read_bytes())["modules"]
            return modules, [stage.restored(each) for each in dict.fromkeys(log.warnings)]
    raise stage.error(str(log.error))


def _checked_name(source: Source, name: object, role: str) -> str:
    if not isinstance(name, str) or not _IDENTIFIER.fullmatch(name):
        fault = f"{quoted(name)} is no plain Verilog name of a {role}"
        raise source.error(None, f"{fault}; use letters, digits, _ and $")
    return name


def _constant(source: Source, value: object) -> str:
    """A parameter's value as a Verilog literal. Text is the number that its bytes spell."""
    if isinstance(value, str):
        data = value.encode() or b"\0"
        return value if _LITERAL.fullmatch(value) else f"{8 * len(data)}'h{data.hex()}"
    if not hasattr(value, "__index__"):
        raise source.error(None, f"a parameter is an integer or text, not {quoted(value)}")
    number = value.__index__()
    bits = max(_INTEGER_BITS, number.bit_length() + 1)
    return f"{bits}'sh{number % (1 << bits):x}"
