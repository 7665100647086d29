"""New models from old ones."""

from collections.abc import Sequence
from dataclasses import replace

from xmdd.bdd import FALSE, TRUE, Bdd, BddBuilder
from xmdd.errors import InputError
from xmdd.model.model import Logic, Model
from xmdd.model.names import completed, listed
from xmdd.model.words import Word, Words, moved
from xmdd.netlist.graph import NetlistBuilder


def with_inputs(model: Model, inputs: Sequence[str]) -> Model:
    """The same function over `inputs`, which may reorder, add, and drop unused ones."""
    place = {name: position for position, name in enumerate(inputs)}
    positions = {old: place[name] for old, name in enumerate(model.inputs) if name in place}
    # Gates may read an input on which the function does not depend; only the BDD can tell.
    if any(old not in positions for old in model.logic.support()):
        missing = [model.inputs[old] for old in model.bdd.support() if old not in positions]
        if missing:
            raise InputError(
                f"inputs lacks {listed(missing)}, on which the function depends; add each"
            )
    words = None
    if model.words and isinstance(shape := moved(model.words.inputs, positions), dict):
        added = {name: Word((at,)) for name, at in place.items() if name not in model.inputs}
        words = Words({**added, **shape}, model.words.outputs)
    free = model.dont_cares
    if free is not None and any(old not in positions for old in free.support()):
        free = None
    return replace(
        model,
        inputs=tuple(inputs),
        logic=_over(model.logic, positions, len(inputs)),
        words=words,
        dont_cares=None if free is None else _over(free, positions, len(inputs)),
    )


def with_controls(model: Model, controls: int) -> Model:
    """The model with that many more inputs in front, which is 0 unless they are all 1.

    >>> import xmdd
    >>> model = with_controls(xmdd.from_expression("a | b"), 2)
    >>> model.inputs, model.solutions()
    (('control[0]', 'control[1]', 'a', 'b'), (3,))
    """
    if not controls:
        return model
    taken = {name.partition("[")[0] for name in model.inputs}
    (word,) = completed([None], ["control"], taken)
    names = [word] if controls == 1 else [f"{word}[{bit}]" for bit in range(controls)]
    words = None
    shifted = {position: position + controls for position in range(len(model.inputs))}
    if model.words and isinstance(shape := moved(model.words.inputs, shifted), dict):
        words = Words({word: Word(tuple(range(controls))), **shape}, model.words.outputs)
    free = model.dont_cares
    return replace(
        model,
        inputs=(*names, *model.inputs),
        logic=_controlled(model.logic, controls),
        words=words,
        dont_cares=None if free is None else _controlled(free, controls),
    )


def without_controls(model: Model, controls: int) -> Model | None:
    """The model that `with_controls` made this one from, or None if it has another form."""
    if not controls:
        return model
    if controls > len(model.inputs):
        return None
    logic = model.logic
    inner: Logic
    if isinstance(logic, Bdd):
        if logic.order[:controls] != tuple(range(controls)):
            return None
        roots = logic.roots
        for level in range(controls):
            roots = tuple(
                logic.highs[root >> 1] ^ root & 1 if logic.levels[root >> 1] == level else root
                for root in roots
            )
        positions = {old: old - controls for old in range(controls, len(logic.order))}
        inner = _over(logic.with_roots(roots), positions, len(positions))
    else:
        builder = NetlistBuilder(logic.width - controls)
        inner = builder.finish(builder.include(logic, [*[TRUE] * controls, *builder.inputs]))
    if _controlled(inner, controls) != logic:
        return None
    return Model(model.inputs[controls:], model.outputs, logic=inner, recipe=model.recipe)


def _over(logic: Logic, positions: dict[int, int], width: int) -> Logic:
    """The logic with each input at a new position. One that has none must not matter."""
    if not isinstance(logic, Bdd):
        builder = NetlistBuilder(width)
        literals = [
            builder.input(positions[old]) if old in positions else FALSE
            for old in range(logic.width)
        ]
        return builder.finish(builder.include(logic, literals))
    kept = [level for level, old in enumerate(logic.order) if old in positions]
    order = [positions[logic.order[level]] for level in kept]
    order += sorted(set(range(width)).difference(order))
    new_level = {old: new for new, old in enumerate(kept)} | {len(logic.order): width}
    return replace(logic, order=tuple(order), levels=tuple(new_level[at] for at in logic.levels))


def _controlled(logic: Logic, controls: int) -> Logic:
    if not isinstance(logic, Bdd):
        gates = NetlistBuilder(controls + logic.width)
        roots = gates.include(logic, gates.inputs[controls:])
        enabled = gates.all_of(gates.inputs[:controls])
        return gates.finish([gates.both(enabled, root) for root in roots])
    builder = BddBuilder([*range(controls), *(old + controls for old in logic.order)])
    edges = [FALSE]
    for level, low, high in zip(logic.levels[1:], logic.lows[1:], logic.highs[1:], strict=True):
        edges.append(builder.node(level + controls, edges[low >> 1], edges[high >> 1] ^ high & 1))
    roots = [edges[root >> 1] ^ root & 1 for root in logic.roots]
    for level in reversed(range(controls)):
        roots = [builder.node(level, FALSE, root) for root in roots]
    return builder.finish(roots)
