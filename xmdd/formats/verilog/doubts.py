"""Finds the code that `read_verilog` may read otherwise than a simulator.

It cuts an array's index to the bits of an address and drops its sign, computes a select's position
without a sign, and does not wrap a loop's counter. The netlist no longer shows any of this, so the
text is searched, and a use is doubted unless it has a form that is known to be read right.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from xmdd.formats.verilog.staging import Stage, staged_name
from xmdd.formats.verilog.text import NAME, code_of

_INTEGER_BITS = 32
_LOOP = re.compile(rf"\bfor\s*\([^;=]*?({NAME})\s*=([^;]*);([^;]*);([^;)]*)")
_INDEXED = re.compile(rf"(?<![\w$])({NAME})\s*(?=\[)")
_NUMBER = re.compile(r"[0-9]*\s*'[sS]?[bodhBODH]\s*[\w?]+")
_WORD_OF_ARRAY = re.compile(rf"({NAME})\[(-?[0-9]+)\]$")
_NAME_OR_BITS = re.compile(rf"({NAME})(?:\[([0-9]{{1,9}})(?::([0-9]{{1,9}}))?\])?")


class _Wire(NamedTuple):
    width: int
    is_signed: bool
    is_plain: bool
    """Whether its range runs down to 0."""


class _Array(NamedTuple):
    low: int
    high: int
    is_rom: bool


def doubts(stage: Stage, module: dict[str, Any]) -> list[str]:
    """A warning for each doubtful line of a design, of which `module` is the flattened top."""
    names = _Declarations(module)
    found: dict[str, None] = {}
    for number, text in sorted(stage.texts.items()):
        code = code_of(text)
        for start, what, cure in (*_loops(code, names), *_selects(code, names)):
            line = code.count("\n", 0, start) + 1
            place = stage.place(f"{staged_name(number)}:{line}")
            doubt = f"Yosys's read_verilog may differ from a simulator where {what}"
            found[f"{place}: {doubt}; {cure}"] = None
    return list(found)


def counters_in(code: str) -> set[str]:
    """The names of the variables that count a `for` loop."""
    return {loop[1] for loop in _LOOP.finditer(code)}


class _Declarations:
    """The wires and arrays of each plain name, in whichever module or function they stand."""

    def __init__(self, module: dict[str, Any]) -> None:
        self.wires: dict[str, set[_Wire]] = defaultdict(set)
        self.arrays: dict[str, set[_Array]] = defaultdict(set)
        indices: dict[tuple[str, str], list[int]] = defaultdict(list)
        for path, wire in module["netnames"].items():
            scope, _, name = path.rpartition(".")
            if word := _WORD_OF_ARRAY.match(name):
                name = word[1]
                indices[scope, name].append(int(word[2]))
            is_plain = not wire.get("offset") and not wire.get("upto")
            self.wires[name].add(_Wire(len(wire["bits"]), bool(wire.get("signed")), is_plain))
        for (_, name), each in indices.items():
            self.arrays[name].add(_Array(min(each), max(each), False))
        for cell in module["cells"].values():
            if cell["type"] != "$mem_v2":
                continue
            parameters = cell["parameters"]
            low, size = (int(parameters[key], 2) for key in ("OFFSET", "SIZE"))
            low -= (low >> _INTEGER_BITS - 1) << _INTEGER_BITS
            name = parameters["MEMID"].rpartition(".")[2].lstrip("\\")
            self.arrays[name].add(_Array(low, low + size - 1, True))


def _loops(code: str, names: _Declarations) -> Iterator[tuple[int, str, str]]:
    for loop in _LOOP.finditer(code):
        name, first, test, step = (re.sub(r"\s", "", part) for part in loop.groups())
        narrow = [wire for wire in names.wires.get(name, ()) if wire.width < _INTEGER_BITS]
        if not narrow:
            continue
        most = min((1 << wire.width - wire.is_signed) - 1 for wire in narrow)
        end = re.fullmatch(rf"{re.escape(name)}<(=?)([0-9]{{1,9}})", test)
        counts_up = step in (f"{name}={name}+1", f"{name}++", f"++{name}", f"{name}+=1")
        if not (first == "0" and end and counts_up and int(end[2]) + len(end[1]) <= most):
            yield loop.start(), f"the counter {name} wraps", "declare it an integer"


def _selects(code: str, names: _Declarations) -> Iterator[tuple[int, str, str]]:
    counters = counters_in(code)
    for use in _INDEXED.finditer(code):
        name, selects = use[1], list(_brackets(code, use.end()))
        arrays = names.arrays.get(name, ())
        if arrays:
            index = selects.pop(0) if selects else ""
            if any(array.low < 0 for array in arrays):
                yield use.start(), f"the array {name} has negative indices", "start it at 0"
            elif not all(_is_address(index, array, names, counters) for array in arrays):
                cure = "index it by an unsigned wire that is no wider than its addresses"
                yield use.start(), f"the index of {name} is out of range", cure
        for select in selects:
            if not _is_plain_select(name, select, names, counters):
                cure = "declare it [N:0] and select with +:"
                yield use.start(), f"a select passes an end of {name}", cure


def _brackets(code: str, start: int) -> Iterator[str]:
    """What stands in each of the pairs of brackets that follow each other from `start`."""
    depth = opened = 0
    for sign in re.compile(r"\S").finditer(code, start):
        if not depth and sign[0] != "[":
            return
        opened = opened if depth else sign.end()
        depth += {"[": 1, "]": -1}.get(sign[0], 0)
        if not depth:
            yield code[opened : sign.start()]


def _variables(index: str, names: _Declarations, counters: set[str]) -> list[str]:
    """The names in an index that are not constant once the loops are unrolled."""
    words = re.findall(NAME, _NUMBER.sub(" ", index))
    known = (word for word in words if word in names.wires or word in names.arrays)
    return [word for word in known if word not in counters]


def _is_address(index: str, array: _Array, names: _Declarations, counters: set[str]) -> bool:
    """Whether an index is constant, or keeps its value as an address of the array."""
    variables = _variables(index, names, counters)
    if not variables:
        return True
    plain = _NAME_OR_BITS.fullmatch(re.sub(r"\s", "", index))
    wires = [wire for name in variables for wire in names.wires.get(name, ())]
    if plain and plain[2] and plain[1] not in names.arrays:
        width, is_signed = abs(int(plain[2]) - int(plain[3] or plain[2])) + 1, False
    else:
        width = max((wire.width for wire in wires), default=0) if plain else _INTEGER_BITS
        is_signed = "$signed" in index or any(wire.is_signed for wire in wires)
    return not is_signed and (array.is_rom or width <= max(array.high.bit_length(), 1))


def _is_plain_select(name: str, select: str, names: _Declarations, counters: set[str]) -> bool:
    """Whether a select is constant, or starts at a position that needs no arithmetic."""
    if not _variables(select, names, counters):
        return True
    return "-:" not in select and all(wire.is_plain for wire in names.wires.get(name, ()))
