"""The models of a saved oracle: names, logic, words and don't-cares."""

from collections.abc import Callable
from typing import Any

from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.model.words import ByteString, Shape, Word, Words
from xmdd.netlist.to_bdd import BddRecipe
from xmdd.oracle.storage.document import Members, are_indices, wrong
from xmdd.oracle.storage.logic import logic_members, read_bdd, read_logic

MODEL_KEYS = ("inputs", "outputs", "words", "logic", "dont_cares")
_ROWS: dict[str, Callable[[list[Shape]], Shape]] = {
    "list": list,
    "tuple": tuple,
    "bytes": ByteString,
}
_MOST_NESTING = 100
"""Of lists within lists. Code that walks words recurses, so this is well within Python's stack."""


def model_members(model: Model) -> dict[str, object]:
    """The model as the `MODEL_KEYS` of a JSON object. No BDD is built."""
    words, free = model.words, model.dont_cares
    return {
        "inputs": model.inputs,
        "outputs": model.outputs,
        "words": words and {"inputs": _tagged(words.inputs), "outputs": _tagged(words.outputs)},
        "logic": logic_members(model.logic),
        "dont_cares": None if free is None else logic_members(free),
    }


def _tagged(shape: Shape) -> list[Any]:
    if isinstance(shape, Word):
        return [shape.kind, shape.bits]
    if isinstance(shape, dict):
        return ["dict", {name: _tagged(part) for name, part in shape.items()}]
    tag = next(tag for tag, kind in _ROWS.items() if type(shape) is kind)
    return [tag, list(map(_tagged, shape))]


def read_model(members: Members, limits: Limits) -> Model:
    """The model that an object's `MODEL_KEYS` hold. `limits` also bind its BDD, if one is built."""
    inputs, outputs = _names(members, limits)
    sizes = len(inputs), len(outputs)
    has_dont_cares = members["dont_cares"] is not None
    return Model(
        inputs,
        outputs,
        logic=read_logic(members, "logic", *sizes, limits),
        words=None if members["words"] is None else _words(members, *sizes),
        dont_cares=read_logic(members, "dont_cares", *sizes, limits) if has_dont_cares else None,
        recipe=BddRecipe(name="the saved model", limits=limits),
    )


def read_model_of_version_1(members: Members, limits: Limits) -> Model:
    """The model of a file that has a BDD's keys beside the names, and nothing else."""
    inputs, outputs = _names(members, limits)
    return Model(inputs, outputs, read_bdd(members, len(inputs), len(outputs), limits))


def _names(members: Members, limits: Limits) -> tuple[tuple[str, ...], tuple[str, ...]]:
    inputs, outputs = members.names("inputs"), members.names("outputs")
    limits.check("variables", len(inputs), f"the saved oracle has {len(inputs):,} inputs")
    limits.check("outputs", len(outputs), f"the saved oracle has {len(outputs):,} outputs")
    return inputs, outputs


def _words(model: Members, inputs: int, outputs: int) -> Words:
    words = Members(model["words"], ("inputs", "outputs"), model.place("words"))
    named = _ShapeReader(words.place("inputs"), inputs).read(words["inputs"])
    if not isinstance(named, dict):
        raise words.wrong("inputs", '["dict", {name: words}]')
    return Words(named, _ShapeReader(words.place("outputs"), outputs).read(words["outputs"]))


def _is_byte(shape: Shape) -> bool:
    return isinstance(shape, Word) and shape.values == range(256)


class _ShapeReader:
    """Reads words over `width` bits, of which each is in one word at most."""

    def __init__(self, place: str, width: int) -> None:
        self._place, self._width = place, width
        self._taken: set[int] = set()

    def read(self, value: Any, depth: int = 0) -> Shape:
        if depth > _MOST_NESTING:
            raise wrong(self._place, f"nested at most {_MOST_NESTING} deep", value)
        match value:
            case ["dict", dict(parts)]:
                return {name: self.read(part, depth + 1) for name, part in parts.items()}
            case ["list" | "tuple" | "bytes" as tag, list(parts)]:
                shapes = [self.read(part, depth + 1) for part in parts]
                if tag != "bytes" or all(map(_is_byte, shapes)):
                    return _ROWS[tag](shapes)
            case ["unsigned" | "signed" | "bool", list(bits)] if are_indices(bits, self._width):
                expected = len(self._taken) + len(bits)
                self._taken.update(bits)
                if len(self._taken) == expected:
                    return Word(tuple(bits), value[0])
        raise wrong(self._place, f"words that share out the {self._width} bits", value)
