"""An oracle as JSON: its gates, and all that `verify()` needs to prove them again.

docs/saved-oracles.md describes the format. Nothing in a file is trusted: whatever loads is a
well-formed circuit over a well-formed model, and `verify()` tells whether the two agree.
"""

import json
import os
import reprlib
from dataclasses import replace
from typing import TypedDict, get_args

from xmdd.bdd import FALSE
from xmdd.circuit.gates import Gate, Kind, Objective
from xmdd.errors import InputError, LimitError
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.netlist.derivation import Derivation, from_json, to_json
from xmdd.netlist.graph import Netlist
from xmdd.oracle.storage.document import Members, Rows, formatted, parsed
from xmdd.oracle.storage.gates import gate_rows, read_gates
from xmdd.oracle.storage.logic import BDD_KEYS
from xmdd.oracle.storage.models import (
    MODEL_KEYS,
    model_members,
    read_model,
    read_model_of_version_1,
)
from xmdd.support.files import FilePath, compressed, display_name, read_text, write_whole

FORMAT = "xmdd-oracle"
VERSION = 3

_HEADER = ("format", "version", "kind", "strategy", "objective", "ancillas")
_PROOF = ("partial_model", "derivation", "lowered_from")
_KEYS = {
    1: (*_HEADER, "inputs", "outputs", *BDD_KEYS, "gates"),
    2: (*_HEADER, "controls", *MODEL_KEYS, *_PROOF, "gates"),
    3: (*_HEADER, "controls", *MODEL_KEYS, "check", *_PROOF, "gates"),
}


class OracleFields(TypedDict):
    """What a file holds, by the names that `Oracle` gives it."""

    model: Model
    kind: Kind
    gates: tuple[Gate, ...]
    ancillas: int
    strategy: str
    objective: Objective
    controls: int
    partial_model: Model | None
    derivation: Derivation | None
    lowered_from: tuple[Gate, ...] | None


def write_oracle(path: FilePath, fields: OracleFields) -> None:
    """Write the file, with one node or gate to a line, and compressed if its suffix says so."""
    suffix = os.path.splitext(display_name(path))[1].lower()
    partial, steps, logic = fields["partial_model"], fields["derivation"], fields["lowered_from"]
    document = {
        "format": FORMAT,
        "version": VERSION,
        "kind": fields["kind"],
        "strategy": fields["strategy"],
        "objective": fields["objective"],
        "ancillas": int(fields["ancillas"]),
        "controls": int(fields["controls"]),
        **model_members(fields["model"]),
        "check": fields["model"].check,
        "partial_model": partial and model_members(partial),
        "derivation": None if steps is None else _derivation_members(steps),
        "lowered_from": None if logic is None else gate_rows(logic),
        "gates": gate_rows(fields["gates"]),
    }
    write_whole(path, compressed(f"{formatted(document)}\n".encode(), suffix))


def read_oracle(path: FilePath, limits: Limits) -> OracleFields:
    """Read the file, or refuse it with the place and the fault."""
    name, text = display_name(path), read_text(path, limits)
    try:
        return _fields(_members(parsed(text)), limits)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}:{error.lineno}: this is not whole JSON ({error.msg}); save the oracle again"
        ) from None
    except (InputError, LimitError) as error:
        raise type(error)(f"{name}: {error}") from None


def _members(document: object) -> Members:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'this is not a saved oracle, which is JSON with "format": "{FORMAT}"; '
            "to read a model, use xmdd.load"
        )
    version = document.get("version")
    if type(version) is not int or version not in _KEYS:
        raise InputError(
            f"the format's version is {reprlib.repr(version)}, but this xmdd reads versions 1 to "
            f"{VERSION}; upgrade xmdd, or save the oracle again"
        )
    return Members(document, _KEYS[version])


def _fields(members: Members, limits: Limits) -> OracleFields:
    is_first_version = members["version"] == 1
    kind, ancillas = members.choice("kind", get_args(Kind)), members.count("ancillas")
    limits.check("gates", ancillas, f"the saved oracle has {reprlib.repr(ancillas)} ancillas")
    if not isinstance(members["strategy"], str):
        raise members.wrong("strategy", "a string")
    model = (read_model_of_version_1 if is_first_version else read_model)(members, limits)
    if members["version"] > 2:
        if not isinstance(members["check"], str | None):
            raise members.wrong("check", "a string or null")
        model = replace(model, check=members["check"])
    qubits = len(model.inputs) + (len(model.outputs) if kind == "bit" else 0) + ancillas
    fields = OracleFields(
        model=model,
        kind=kind,
        gates=read_gates(members, "gates", qubits, limits),
        ancillas=ancillas,
        strategy=members["strategy"],
        objective=members.choice("objective", get_args(Objective)),
        controls=0,
        partial_model=None,
        derivation=None,
        lowered_from=None,
    )
    if is_first_version:
        return fields
    fields["controls"] = controls = members.count("controls")
    if controls > len(model.inputs):
        raise members.wrong("controls", f"at most the {len(model.inputs)} inputs")
    if members["partial_model"] is not None:
        fields["partial_model"] = _partial_model(members, model, limits)
    if members["derivation"] is not None:
        fields["derivation"] = _derivation(members, model, kind, controls)
    if members["lowered_from"] is not None:
        fields["lowered_from"] = read_gates(members, "lowered_from", qubits, limits)
    return fields


def _derivation_members(steps: Derivation) -> dict[str, object]:
    return {"inputs": steps[0].netlist.width if steps else None, "steps": Rows.of(to_json(steps))}


def _derivation(members: Members, model: Model, kind: Kind, controls: int) -> Derivation:
    """The steps read the controls only if those were planned as part of the function."""
    derivation = Members(members["derivation"], ("inputs", "steps"), "derivation")
    if not derivation.rows("steps"):
        return ()
    width = derivation.count("inputs")
    if width not in (len(model.inputs), len(model.inputs) - controls):
        raise derivation.wrong("inputs", "the number of inputs, with or without the controls")
    outputs = len(model.outputs) if kind == "bit" else 1
    return from_json(derivation["steps"], Netlist(width, (), (FALSE,) * outputs))


def _partial_model(members: Members, chosen: Model, limits: Limits) -> Model:
    given = Members(members["partial_model"], MODEL_KEYS, "partial_model")
    model = read_model(given, limits)
    for key, names in (("inputs", chosen.inputs), ("outputs", chosen.outputs)):
        if given.names(key) != names:
            raise given.wrong(key, f"the oracle's own {key}")
    return model
