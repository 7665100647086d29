"""What the cubes of a PLA mean: an on-set, and by the PLA's type an off-set or don't-cares."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xmdd.formats.source import Source
from xmdd.formats.wiring import model_of
from xmdd.model import Model
from xmdd.model.names import quoted
from xmdd.netlist.graph import NetlistBuilder
from xmdd.support import progress

_CUBES_PER_REPORT = 1 << 12
_ADMITS = {"0": str.maketrans("01-", "101"), "1": str.maketrans("01-", "011")}
"""For each value of an input, which signs admit it."""
_IS_ZERO, _IS_ONE = str.maketrans("01-~", "1000"), str.maketrans("01-~", "0100")


class PlaRow(NamedTuple):
    """A row of a PLA: 0, 1 or - for each input, and 0, 1, - or ~ for each output."""

    line: int
    pattern: str
    values: str


def model_of_cubes(
    source: Source, cubes: list[PlaRow], kind: str, inputs: Sequence[str], outputs: Sequence[str]
) -> Model:
    """The model that is 1 on the on-set alone. `kind` is the PLA's type."""
    literals = sum(len(p) - p.count("-") + values.count("1") for _, p, values in cubes)
    source.check(None, "tokens", literals, "literal")
    if "r" in kind:
        _check_disjoint(source, cubes, outputs)
    netlist = NetlistBuilder(len(inputs))

    def covers(sign: str) -> list[int]:
        terms: list[list[int]] = [[] for _ in outputs]
        for done, (_, pattern, values) in enumerate(cubes, 1):
            if done % _CUBES_PER_REPORT == 0:
                progress.report(f"reading {source.name}", done, len(cubes))
            if sign in values:
                cube = netlist.cube(pattern, netlist.inputs)
                for output in _places(sign, values):
                    terms[output].append(cube)
        return list(map(netlist.parity_of if kind == "esop" else netlist.any_of, terms))

    ones = covers("1")
    free = []
    if "d" in kind:
        free = covers("-")
    elif kind == "fr" and not _lists_everything(cubes):
        free = [zero ^ 1 for zero in covers("0")]
    free = [netlist.both(each, one ^ 1) for each, one in zip(free, ones, strict=False)]
    return model_of(source, netlist, inputs, outputs, ones, dont_cares=free)


def _places(sign: str, text: str) -> Iterator[int]:
    return (found.start() for found in re.finditer(sign, text))


def _lists_everything(cubes: list[PlaRow]) -> bool:
    """Whether the cubes are a full truth table, which leaves nothing free."""
    rows = {pattern for _, pattern, values in cubes if not (pattern + values).strip("01")}
    return bool(cubes) and len(rows) == 1 << len(cubes[0].pattern)


def _check_disjoint(source: Source, cubes: list[PlaRow], outputs: Sequence[str]) -> None:
    minterms = [cube for cube in cubes if "-" not in cube.pattern]
    wider = [cube for cube in cubes if "-" in cube.pattern]
    clash = (
        _clash_of_minterms(minterms)
        or _clash(wider, "1", cubes, _IS_ZERO)
        or _clash(wider, "0", minterms, _IS_ONE)
    )
    if clash:
        first, second = sorted(clash)
        output = next(
            name
            for name, *signs in zip(outputs, first.values, second.values, strict=True)
            if set(signs) == {"0", "1"}
        )
        raise source.error(
            second.line,
            f"the on-set and the off-set overlap: this cube and that of line {first.line} give "
            f"{quoted(output)} both 1 and 0; correct one, or write .type f if a 0 says nothing",
        )


def _clash_of_minterms(cubes: list[PlaRow]) -> tuple[PlaRow, PlaRow] | None:
    """Two rows for one assignment, of which one has a 1 where the other has a 0."""
    said: dict[str, tuple[int, int]] = {}
    for cube in cubes:
        zeros, ones = said.get(cube.pattern, (0, 0))
        zeros |= int("0" + cube.values.translate(_IS_ZERO), 2)
        ones |= int("0" + cube.values.translate(_IS_ONE), 2)
        if zeros & ones:
            same = [other for other in cubes if other.pattern == cube.pattern]
            return _clash([cube], "1", same, _IS_ZERO) or _clash([cube], "0", same, _IS_ONE)
        said[cube.pattern] = zeros, ones
    return None


def _clash(
    cubes: list[PlaRow], sign: str, others: list[PlaRow], is_opposite: dict[int, int]
) -> tuple[PlaRow, PlaRow] | None:
    """A cube with `sign` for some output, and one of `others` that meets it with the opposite.

    Each cube is tried against all the others at once, with one bit of an integer for each.
    """
    if not cubes or not others:
        return None
    patterns = [other.pattern for other in reversed(others)]
    values = [other.values for other in reversed(others)]
    admitting = {value: _columns(patterns, table) for value, table in _ADMITS.items()}
    opposite = _columns(values, is_opposite)
    for done, cube in enumerate(cubes, 1):
        if done % _CUBES_PER_REPORT == 0:
            progress.report("comparing the on-set with the off-set", done, len(cubes))
        meeting = 0
        for output in _places(sign, cube.values):
            meeting |= opposite[output]
        for position, value in enumerate(cube.pattern):
            if meeting and value != "-":
                meeting &= admitting[value][position]
        if meeting:
            return cube, others[(meeting & -meeting).bit_length() - 1]
    return None


def _columns(rows: list[str], as_bits: dict[int, int]) -> list[int]:
    width, digits = len(rows[0]), "".join(rows).translate(as_bits)
    return [int(digits[column::width], 2) for column in range(width)]
