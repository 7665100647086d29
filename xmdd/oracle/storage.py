"""An oracle as JSON: its gates, and the model that they can be verified against.

docs/frameworks.md describes the format. Nothing in a file is trusted: whatever loads is a
well-formed circuit over a well-formed BDD, and `verify()` tells whether the two agree.
"""

import json
import reprlib
from collections.abc import Collection, Iterable
from functools import cache
from typing import Any, TypedDict, get_args

from xmdd.bdd.nodes import Bdd, BddBuilder
from xmdd.circuit.gates import ARITY, Gate, Kind, Objective
from xmdd.errors import InputError, LimitError
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.support.files import FilePath, display_name, read_text, write_whole

FORMAT = "xmdd-oracle"
VERSION = 1

_KEYS = (
    *("format", "version", "kind", "strategy", "objective", "inputs", "outputs", "ancillas"),
    *("order", "roots", "nodes", "gates"),
)
_CONDITIONABLE = ("x", "z", "cz")


class OracleFields(TypedDict):
    """What a file holds, by the names that `Oracle` gives it."""

    model: Model
    kind: Kind
    gates: tuple[Gate, ...]
    ancillas: int
    strategy: str
    objective: Objective


def write_oracle(path: FilePath, fields: OracleFields) -> None:
    """Write the file, with one node or gate to a line."""
    model = fields["model"]
    bdd = model.bdd
    header = {
        "format": FORMAT,
        "version": VERSION,
        "kind": fields["kind"],
        "strategy": fields["strategy"],
        "objective": fields["objective"],
        "inputs": model.inputs,
        "outputs": model.outputs,
        "ancillas": fields["ancillas"],
        "order": bdd.order,
        "roots": bdd.roots,
    }

    @cache
    def gate_row(gate: Gate) -> str:
        return json.dumps(gate[:2] if gate.bit is None else gate)

    nodes = zip(bdd.levels[1:], bdd.lows[1:], bdd.highs[1:], strict=True)
    entries = [f'"{key}": {json.dumps(value)}' for key, value in header.items()]
    entries.append(f'"nodes": {_rows(f"[{level}, {low}, {high}]" for level, low, high in nodes)}')
    entries.append(f'"gates": {_rows(map(gate_row, fields["gates"]))}')
    write_whole(path, "{\n  " + ",\n  ".join(entries) + "\n}\n")


def _rows(rows: Iterable[str]) -> str:
    body = ",\n    ".join(rows)
    return f"[\n    {body}\n  ]" if body else "[]"


def read_oracle(path: FilePath, limits: Limits) -> OracleFields:
    """Read the file, or refuse it with the place and the fault."""
    name, text = display_name(path), read_text(path, limits)
    try:
        return _fields(_document(text), limits)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}:{error.lineno}: this is not whole JSON ({error.msg}); save the oracle again"
        ) from None
    except (InputError, LimitError) as error:
        raise type(error)(f"{name}: {error}") from None


def _document(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text, object_pairs_hook=_object)
    except (json.JSONDecodeError, InputError):
        raise
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'this is not a saved oracle, which is JSON with "format": "{FORMAT}"; '
            "to read a model, use xmdd.load"
        )
    version = document.get("version")
    if type(version) is not int or version != VERSION:
        raise InputError(
            f"the format's version is {reprlib.repr(version)}, but this xmdd reads version "
            f"{VERSION}; upgrade xmdd, or save the oracle again"
        )
    for key in _KEYS:
        if key not in document:
            raise InputError(f'"{key}" is missing; save the oracle again')
    for key in document.keys() - _KEYS:
        raise InputError(f"version {VERSION} has no key {reprlib.repr(key)}; remove it")
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {reprlib.repr(key)} stands twice; remove one")
        members[key] = value
    return members


def _fields(document: dict[str, Any], limits: Limits) -> OracleFields:
    inputs, outputs = _names(document, "inputs"), _names(document, "outputs")
    limits.check("variables", len(inputs), f"the saved oracle has {len(inputs):,} inputs")
    limits.check("outputs", len(outputs), f"the saved oracle has {len(outputs):,} outputs")
    model = Model(inputs, outputs, _bdd(document, len(inputs), len(outputs), limits))
    kind = _choice(document, "kind", get_args(Kind))
    ancillas, strategy = document["ancillas"], document["strategy"]
    if type(ancillas) is not int or ancillas < 0:
        raise _wrong("ancillas", "a count", ancillas)
    limits.check("gates", ancillas, f"the saved oracle has {reprlib.repr(ancillas)} ancillas")
    if not isinstance(strategy, str):
        raise _wrong("strategy", "a string", strategy)
    qubits = len(inputs) + (len(outputs) if kind == "bit" else 0) + ancillas
    return OracleFields(
        model=model,
        kind=kind,
        gates=_gates(_list(document, "gates"), qubits),
        ancillas=ancillas,
        strategy=strategy,
        objective=_choice(document, "objective", get_args(Objective)),
    )


def _bdd(document: dict[str, Any], inputs: int, outputs: int, limits: Limits) -> Bdd:
    order, roots, nodes = (_list(document, key) for key in ("order", "roots", "nodes"))
    limits.check("nodes", len(nodes), f"the saved oracle has {len(nodes):,} BDD nodes")
    if not _are_indices(order, inputs, inputs) or len(set(order)) < inputs:
        raise _wrong("order", f"the numbers of the {inputs} inputs, each once", order)
    builder = BddBuilder(order)
    for index, row in enumerate(nodes):
        edges = 2 * index + 2
        if not (
            isinstance(row, list)
            and _are_indices(row[:1], 1, inputs)
            and _are_indices(row[1:], 2, edges)
            and all(builder.levels[edge >> 1] > row[0] for edge in row[1:])
        ):
            raise _wrong(f"nodes[{index}]", "a level and two edges to earlier, lower nodes", row)
        if builder.node(*row) != edges:
            raise _wrong(f"nodes[{index}]", "new, with unequal edges and an even low edge", row)
    if not _are_indices(roots, outputs, 2 * len(nodes) + 2):
        raise _wrong("roots", f"one edge for each of the {outputs} outputs", roots)
    bdd = builder.snapshot(roots)
    reached = bdd.with_roots(roots)
    return bdd if len(reached) == len(bdd) else reached


def _gates(rows: list[Any], qubits: int) -> tuple[Gate, ...]:
    gates = []
    written: set[int] = set()
    for index, row in enumerate(rows):
        if not (isinstance(row, list) and len(row) in (2, 3) and isinstance(row[0], str)):
            raise _wrong(f"gates[{index}]", "[name, qubits] or [name, qubits, bit]", row)
        name, operands, *bits = row
        if name not in ARITY:
            raise _wrong(f"gates[{index}]", f"one of the gates {' '.join(ARITY)}", name)
        if not _are_indices(operands, ARITY[name], qubits) or len(set(operands)) < ARITY[name]:
            raise _wrong(f"gates[{index}]", f"on {ARITY[name]} of the {qubits} qubits", row)
        if name == "measure":
            if not _are_indices(bits, 1, len(rows)) or bits[0] in written:
                raise _wrong(f"gates[{index}]", "a measurement into a fresh bit", row)
            written.add(bits[0])
        elif bits and not (name in _CONDITIONABLE and type(bits[0]) is int and bits[0] in written):
            raise _wrong(f"gates[{index}]", "x, z or cz under a bit already measured", row)
        gates.append(Gate(name, tuple(operands), *bits))
    return tuple(gates)


def _are_indices(values: Any, count: int, bound: int) -> bool:
    return (
        isinstance(values, list)
        and len(values) == count
        and all(type(value) is int and 0 <= value < bound for value in values)
    )


def _list(document: dict[str, Any], key: str) -> list[Any]:
    value = document[key]
    if not isinstance(value, list):
        raise _wrong(key, "a list", value)
    return value


def _names(document: dict[str, Any], key: str) -> tuple[str, ...]:
    for index, name in enumerate(_list(document, key)):
        if not isinstance(name, str):
            raise _wrong(f"{key}[{index}]", "a string", name)
    return tuple(document[key])


def _choice(document: dict[str, Any], key: str, choices: Collection[str]) -> Any:
    if document[key] not in choices:
        raise _wrong(key, " or ".join(map(json.dumps, choices)), document[key])
    return document[key]


def _wrong(place: str, expected: str, found: object) -> InputError:
    return InputError(
        f"{place} must be {expected}, not {reprlib.repr(found)}; mend it, or save the oracle again"
    )
