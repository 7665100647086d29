"""An oracle as JSON: its gates, and all that `verify()` needs to prove them again.

docs/saved-oracles.md describes the format. Nothing in a file is trusted: whatever loads is a
well-formed circuit over a well-formed model, and `verify()` tells whether the two agree.
"""

import json
import os
import reprlib
from dataclasses import replace
from typing import NamedTuple, get_args

from xmdd.bdd import FALSE
from xmdd.circuit.block import Block, Specification
from xmdd.circuit.gates import Gate, Objective
from xmdd.circuit.passes.certificates import Replacement
from xmdd.circuit.signature import Kind, Signature
from xmdd.errors import InputError, LimitError
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.netlist.derivation import Derivation, from_json, to_json
from xmdd.netlist.graph import Netlist
from xmdd.oracle.storage.document import Members, Rows, formatted, parsed
from xmdd.oracle.storage.gates import gate_rows, read_gates, read_replacements, replacement_rows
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
    3: (*_HEADER, "controls", *MODEL_KEYS, "check", *_PROOF, "replacements", "gates"),
}


class Saved(NamedTuple):
    """What a file holds."""

    block: Block
    objective: Objective
    lowered_from: tuple[Gate, ...] | None
    replacements: tuple[Replacement, ...]


def write_oracle(path: FilePath, saved: Saved) -> None:
    """Write the file, with one node or gate to a line, and compressed if its suffix says so."""
    suffix = os.path.splitext(display_name(path))[1].lower()
    block, objective, logic, replacements = saved
    specification = block.specification
    partial, steps = specification.partial_model, specification.derivation
    document = {
        "format": FORMAT,
        "version": VERSION,
        "kind": specification.signature.kind,
        "strategy": block.strategy,
        "objective": objective,
        "ancillas": int(block.ancillas),
        "controls": int(specification.controls),
        **model_members(specification.model),
        "check": specification.model.check,
        "partial_model": partial and model_members(partial),
        "derivation": None if steps is None else _derivation_members(steps),
        "lowered_from": None if logic is None else gate_rows(logic),
        "replacements": replacement_rows(replacements),
        "gates": gate_rows(block.gates),
    }
    write_whole(path, compressed(f"{formatted(document)}\n".encode(), suffix))


def read_oracle(path: FilePath, limits: Limits) -> Saved:
    """Read the file, or refuse it with the place and the fault."""
    name, text = display_name(path), read_text(path, limits)
    try:
        return _saved(_members(parsed(text)), limits)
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


def _saved(members: Members, limits: Limits) -> Saved:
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
    specification = Specification(model, Signature.of(kind, len(model.inputs), len(model.outputs)))
    qubits = specification.signature.with_ancillas(ancillas).qubits
    gates, logic = read_gates(members, "gates", qubits, limits), None
    objective = members.choice("objective", get_args(Objective))
    if not is_first_version:
        specification = _with_proof(specification, members, limits)
        if members["lowered_from"] is not None:
            logic = read_gates(members, "lowered_from", qubits, limits)
    replacements = read_replacements(members, qubits, limits) if members["version"] > 2 else ()
    block = Block(specification, gates, ancillas, members["strategy"])
    return Saved(block, objective, logic, replacements)


def _with_proof(specification: Specification, members: Members, limits: Limits) -> Specification:
    """The specification with its controls, its partial model and its derivation."""
    model, controls = specification.model, members.count("controls")
    if controls > len(model.inputs):
        raise members.wrong("controls", f"at most the {len(model.inputs)} inputs")
    partial = None if members["partial_model"] is None else _partial_model(members, model, limits)
    specification = replace(specification, controls=controls, partial_model=partial)
    if members["derivation"] is None:
        return specification
    return replace(specification, derivation=_derivation(members, specification))


def _derivation_members(steps: Derivation) -> dict[str, object]:
    return {"inputs": steps[0].netlist.width if steps else None, "steps": Rows.of(to_json(steps))}


def _derivation(members: Members, specification: Specification) -> Derivation:
    """The steps read the controls only if those were planned as part of the function."""
    derivation = Members(members["derivation"], ("inputs", "steps"), "derivation")
    if not derivation.rows("steps"):
        return ()
    width, signature = derivation.count("inputs"), specification.signature
    if width not in (len(signature.inputs), len(signature.inputs) - specification.controls):
        raise derivation.wrong("inputs", "the number of inputs, with or without the controls")
    outputs = len(signature.targets) or 1
    return from_json(derivation["steps"], Netlist(width, (), (FALSE,) * outputs))


def _partial_model(members: Members, chosen: Model, limits: Limits) -> Model:
    given = Members(members["partial_model"], MODEL_KEYS, "partial_model")
    model = read_model(given, limits)
    for key, names in (("inputs", chosen.inputs), ("outputs", chosen.outputs)):
        if given.names(key) != names:
            raise given.wrong(key, f"the oracle's own {key}")
    return model
