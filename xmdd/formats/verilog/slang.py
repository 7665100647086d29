"""Elaboration by `read_slang`, the front end that follows the standard."""

import re
from collections.abc import Callable
from typing import Any

from xmdd.errors import InputError
from xmdd.formats.verilog.parameters import checked_name, instance, settings
from xmdd.formats.verilog.text import without_memory_styles, without_repeats
from xmdd.formats.verilog.yosys import Elaborated, Log, Yosys
from xmdd.model.names import listed

_NESTING_PER_LEVEL = 100
"""What a level of includes, modules or calls counts for, since each takes much of slang's stack."""
_STEPS_PER_TURN = 20
"""What a turn of a loop that makes logic counts for, beside a step of a constant function."""
Z_AS_X = "high-impedance state (Z)"
"""Part of the warning that slang has put an `x` for a `z`."""

_ROOT, _PROBE = "xmdd_design.sv", "xmdd_probe"
_OPTIONS = (
    "-j 1 --error-limit 0 -D YOSYS=1 --timescale 1ns/1ns --ignore-timing --ignore-assertions "
    "--allow-use-before-declare --relax-enum-conversions --relax-string-conversions "
    "--allow-hierarchical-const --no-proc --no-implicit-memories"
)
_TO_CELLS = ("attrmap -remove parallel_case", "proc", "memory_collect")
"""`proc` makes a memory of a `case` that is a table."""
_MOST_COUNT = (1 << 31) - 1
_PAST_LIMIT = {
    "steps": re.compile(r"maximum step limit|unroll limit"),
    "nesting": re.compile(r"max(imum)? (include )?depth|too deeply nested"),
    "width": re.compile(r"is too large|too many elements|exceeds? (the )?(maximum|implementation)"),
}
_ENDLESS = "a loop has too many turns, or an end that depends on an input"
_MISREAD = re.compile(rf"{re.escape(Z_AS_X)}|warning-task|readmem|ignor|unsupported|not supported")
"""Warnings that may bear on the function. The others are on the style of code that slang reads
as a simulator does."""
_UNCONNECTED = re.compile(rf"{_ROOT}:[0-9]+: \w+ port '(.+)' has no connection")


def elaborate(yosys: Yosys, *changes: Callable[[str], str]) -> Elaborated:
    """The top module, after `changes` to the text. Raises `InputError` if slang refuses it."""
    stage, design = yosys.stage, yosys.stage.design
    # Slang has no `repeat`, and the address of a memory would lose the sign of the index.
    stage.write(*changes, without_repeats, without_memory_styles)
    options = [f"-G {name}={value}" for name, value in settings(design).items()]
    if design.top:
        options.append(f"--top {checked_name(design, design.top, 'module')}")
    # A `.v` file may use SystemVerilog's keywords as names, so it is tried as Verilog too.
    failures = []
    for as_verilog in dict.fromkeys([False, any(is_plain for _, is_plain in stage.files)]):
        _write_root(yosys, as_verilog)
        log = yosys.elaborate([_reading(yosys, *options)], _TO_CELLS)
        _check_limits(yosys, log)
        if not log.errors:
            break
        failures.append(log.errors[0])
    else:
        raise stage.error(_plain(failures[0]))
    modules = yosys.modules()
    tops = sorted(name for name, module in modules.items() if "top" in module["attributes"])
    if len(tops) != 1:
        raise no_single_top(yosys, tops)
    _probe(yosys, tops[0], modules[tops[0]], as_verilog)
    told = (stage.placed(_plain(each)) for each in log.warnings if _MISREAD.search(each))
    return Elaborated(modules[tops[0]], [f"{each} (from Yosys)" for each in told])


def no_single_top(yosys: Yosys, candidates: list[str]) -> InputError:
    """The error for a design in which none or several of the modules are unused."""
    if not candidates:
        fault = "no module can be the top one; give one that holds a model"
        return yosys.stage.design.error(None, f"{fault}, and name it with --top, or top=")
    fault = f"the top module could be {listed(candidates)}"
    return yosys.stage.design.error(None, f"{fault}; name one with --top, or top=")


def _write_root(yosys: Yosys, as_verilog: bool, ending: str = "") -> None:
    """Write the file that includes the given ones, so that they share their macros."""
    lines = [
        f'`begin_keywords "1364-2005"\n`include "{name}"\n`end_keywords'
        if as_verilog and is_plain
        else f'`include "{name}"'
        for name, is_plain in yosys.stage.files
    ]
    (yosys.stage.folder / _ROOT).write_text("\n".join([*lines, ending, ""]), encoding="utf-8")


def _reading(yosys: Yosys, *options: str) -> str:
    limits = yosys.stage.design.limits
    steps = min(limits.steps, _MOST_COUNT)
    depth = min(max(limits.nesting // _NESTING_PER_LEVEL, 2), _MOST_COUNT)
    turns = max(steps // _STEPS_PER_TURN, 1)
    bounds = [f"--{name} {turns}" for name in ("unroll-limit", "max-generate-steps")]
    bounds += [f"--max-constexpr-steps {steps}"]
    bounds += [f"--max-{name}-depth {depth}" for name in ("include", "hierarchy", "constexpr")]
    return " ".join(["read_slang", _OPTIONS, *bounds, *options, _ROOT])


def _check_limits(yosys: Yosys, log: Log) -> None:
    for error in log.errors:
        for limit, pattern in _PAST_LIMIT.items():
            if pattern.search(error):
                what = re.sub("unroll limit.*", _ENDLESS, _plain(error).partition(";")[0])
                raise yosys.refusal(limit, what)


def _probe(yosys: Yosys, top: str, module: dict[str, Any], as_verilog: bool) -> None:
    """Give the ports their order and their signs, and refuse a parameter that the module lacks.

    Slang's netlist has none of this, so it is asked through an instance of the module. It warns of
    each unconnected port in turn. A choice between a signed 1-bit 1 and a port is negative exactly
    if the port is signed.
    """
    design = yosys.stage.design
    questions = [
        f"if ((1'b1 ? 1'sb1 : it.\\{name} ) < 0) $warning(\"{_PROBE} {place}\");"
        for place, name in enumerate(module["ports"])
    ]
    head = f"module {_PROBE}; {instance(design, f'{chr(92)}{top} ', 'it')}"
    _write_root(yosys, as_verilog, "\n".join([head, *questions, "endmodule"]))
    log = yosys.run([_reading(yosys, f"--top {_PROBE} --ast-compilation-only")])
    for error in log.errors:
        if error.startswith(_ROOT) and "param" in error:
            fault = _plain(error.partition(": ")[2])
            raise design.error(None, f"{fault}; set only the parameters of {top!r}")
    ports = list(module["ports"].values())
    for place in re.findall(rf"{_PROBE} ([0-9]+)", "\n".join(log.warnings)):
        ports[int(place)]["signed"] = 1
    names = [found[1] for found in map(_UNCONNECTED.match, log.warnings) if found]
    if not names and log.errors:
        raise yosys.stage.error(_plain(log.errors[0]))
    if set(names) != set(module["ports"]):
        # A port with a default value draws no warning. It is declared in the module's head.
        names = sorted(module["ports"], key=lambda name: _position(module["netnames"][name]))
    module["ports"] = {name: module["ports"][name] for name in names}


def _position(wire: dict[str, Any]) -> list[int]:
    """The file's number, the line and the column of a wire's declaration."""
    return [int(number) for number in re.findall("[0-9]+", wire["attributes"].get("src", ""))]


def _plain(message: str) -> str:
    """A message without the names of slang's own options, and with a syntax error called so."""
    message = re.sub(r" \[-[-\w=]+\]$", "", message)
    return re.sub(r"(?<=[0-9]: )(?=expected |unexpected )", "syntax error: ", message, count=1)
