"""Elaboration by `read_verilog`, the front end that every Yosys has."""

import re
from collections.abc import Callable
from typing import Any

from xmdd.formats.verilog.doubts import counters_in, doubts
from xmdd.formats.verilog.parameters import checked_name, instance
from xmdd.formats.verilog.slang import no_single_top
from xmdd.formats.verilog.text import outline
from xmdd.formats.verilog.yosys import Elaborated, Log, Yosys

_WRAPPER = "xmdd_wrapper"
_FIND_TWO_DRIVERS = ("design -push-copy", "insbuf", "check", "design -pop")
"""An `assign` joins two wires into one, which hides a second driver unless it is a buffer."""
_TO_CELLS = (
    "setattr -unset keep_hierarchy",
    "setattr -mod -unset keep_hierarchy",
    "proc -noopt",
    *_FIND_TWO_DRIVERS,
    "opt_expr -keepdc",
    "flatten",
    "memory_collect",
    "memory_map t:$mem_v2 r:WR_PORTS>0 %i",
)
"""Only constants are folded, as Yosys would choose values for `x` and make its own adders."""
_HARMLESS = re.compile(
    r"conflicting drivers|Replacing memory|has no driver|logic loop|[Ll]atch inferred|"
    r"implicitly declared|didn't match|did not match|translate_off|full_case|tri-state|"
    r"in a continuous assignment"
)
"""Warnings that change no function, or whose cause is refused by name if an output needs it."""
_CONFLICT = re.compile(
    r"conflicting drivers for \S*?([\w$]*)(?: \[[-0-9]+\])?:?$|conflicting drivers"
)
_TOO_WIDE = re.compile(r"exceeds implementation limit|[Ss]ignal .* invalid width")


def elaborate(yosys: Yosys, *changes: Callable[[str], str]) -> Elaborated:
    """The top module, after `changes` to the text. Raises `InputError` if Yosys refuses it."""
    stage, design = yosys.stage, yosys.stage.design
    stage.write(*changes)
    top = checked_name(design, design.top or _only_top(yosys), "module")
    choosing = [f"hierarchy -check -top {top}"]
    if design.parameters:
        # An instance keeps the sign of a parameter, which `hierarchy -chparam` drops.
        wrapper = f"module {_WRAPPER}; {instance(design, top, 'it')} endmodule\n"
        (stage.folder / f"{_WRAPPER}.v").write_text(wrapper, encoding="utf-8")
        choosing = [
            f"read_verilog {_WRAPPER}.v",
            f"hierarchy -check -top {_WRAPPER}",
            f"setattr -mod -set top 1 {_WRAPPER}/it %M",
            f"delete {_WRAPPER}",
        ]
    log = _read(yosys, "-defer", choosing, _TO_CELLS)
    counters = counters_in("".join(stage.texts.values()))
    for warning in log.warnings:
        # Blocks often share a counter, and each sets it before it reads it.
        if (found := _CONFLICT.search(warning)) and found[1] not in counters:
            fault = stage.restored(warning).rstrip(":")
            raise design.error(None, f"{fault}; give each wire one driver")
    module = next(each for each in yosys.modules().values() if "top" in each["attributes"])
    told = [stage.restored(each) for each in log.warnings if not _HARMLESS.search(each)]
    warnings = [f"{design.name}: Yosys: {each}" for each in told]
    return Elaborated(module, warnings + doubts(stage, module))


def _only_top(yosys: Yosys) -> str:
    """The one module that no other uses. It is elaborated only if the text leaves doubt."""
    whole = "".join(yosys.stage.texts.values())
    modules = outline(whole).modules
    # Without the heads of the modules, each of their names that is left is a use.
    unused = modules - outline(re.sub(r"\b(?:macro)?module\s+\w+", " ", whole)).instantiated
    if len(unused) == 1 and "`if" not in whole:
        return unused.pop()
    _read(yosys, "-defer", [], ())
    names = [name.removeprefix("$abstract\\") for name in yosys.modules()]
    if len(names) == 1:
        return names[0]
    _read(yosys, "", [], ("proc",))
    elaborated: dict[str, Any] = yosys.modules()
    used = {cell["type"] for module in elaborated.values() for cell in module["cells"].values()}
    tops = [name for name in elaborated if name not in used]
    if len(tops) != 1:
        raise no_single_top(yosys, tops or list(elaborated))
    return tops[0]


def _read(yosys: Yosys, option: str, choosing: list[str], lowering: tuple[str, ...]) -> Log:
    """A `.v` file may use SystemVerilog's keywords as names, so it is tried as Verilog first."""
    files, failures = yosys.stage.files, []
    for as_verilog in dict.fromkeys([any(is_plain for _, is_plain in files), False]):
        reading = [
            f"read_verilog -noblackbox {'' if as_verilog and is_plain else '-sv'} {option} {name}"
            for name, is_plain in files
        ]
        log = yosys.elaborate([*reading, *choosing], lowering)
        if not log.errors:
            return log
        if _TOO_WIDE.search(log.errors[-1]):
            raise yosys.refusal("width", log.errors[-1].rstrip(".!"))
        failures.append(log.errors[-1])
    # Where one dialect got past the syntax, its error is the one that tells.
    raise yosys.stage.error(min(reversed(failures), key=lambda each: "syntax error" in each))
