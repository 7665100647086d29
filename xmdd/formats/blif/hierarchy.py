"""From a BLIF file's models to one flat circuit."""

from typing import NamedTuple

from xmdd.errors import LimitError
from xmdd.formats.blif.parsing import BlifModule, Cover
from xmdd.formats.blif.yosys import add_cell, is_cell
from xmdd.formats.source import Source
from xmdd.formats.wiring import Definition, Wiring
from xmdd.model.names import listed, quoted
from xmdd.support.recursion import Recursive, run


class _Size(NamedTuple):
    signals: int
    literals: int


def top_module(source: Source, modules: dict[str, BlifModule]) -> BlifModule:
    """The model that the user names, or else the one that no other uses."""
    if source.top is not None:
        if source.top not in modules:
            fault = f"there is no model {quoted(source.top)}; pick from {listed(list(modules))}"
            raise source.error(None, fault)
        return modules[source.top]
    used = {instance.model for module in modules.values() for instance in module.instances}
    tops = [name for name, each in modules.items() if name not in used and not each.is_black_box]
    if len(tops) > 1:
        source.warn(
            None,
            f"no model uses {listed(tops)}, and the first is read; "
            "pick one with --top NAME, or top=",
        )
    return modules[(tops or list(modules))[0]]


def flattened(top: BlifModule, modules: dict[str, BlifModule]) -> Wiring:
    """The circuit of `top`, with every subcircuit expanded."""
    run(_expanded_size(top, modules, {}, depth=0))
    flat = Wiring(top.source)
    flat.outputs = top.outputs
    for port in top.inputs:
        flat.add_input(*port)
    _flatten(top, modules, flat)
    return flat


def _expanded_size(
    module: BlifModule, modules: dict[str, BlifModule], sizes: dict[str, _Size | None], depth: int
) -> Recursive[_Size]:
    """Check the hierarchy, and count what it would expand to before any of it is expanded."""
    source = module.source
    sizes[module.name] = None
    size = 1 + max(len(module.definitions), module.rows) + len(module.outputs)
    literals = module.literals
    for line, name, actuals in module.instances:
        if is_cell(name, modules):
            size += len(actuals)
            continue
        if name not in modules or modules[name].is_black_box:
            raise source.error(
                line, f"the file gives no logic for the subcircuit {quoted(name)}; add its .model"
            )
        if depth >= source.limits.nesting:
            what = f"{source.place(line)}: subcircuits nest too deeply"
            raise LimitError(source.limits.refusal("nesting", what))
        if name not in sizes:
            yield _expanded_size(modules[name], modules, sizes, depth + 1)
        inner = sizes[name]
        if inner is None:
            raise source.error(line, f"the model {quoted(name)} contains itself; break the cycle")
        size, literals = size + inner.signals, literals + inner.literals
        source.check(line, "signals", size, "signal")
    source.check(None, "signals", size, "signal")
    source.check(None, "tokens", literals, "literal")
    expanded = sizes[module.name] = _Size(size, literals)
    return expanded


def _flatten(top: BlifModule, modules: dict[str, BlifModule], flat: Wiring) -> None:
    """Copy each instance's logic into `flat`, its signals named `model#instance.signal`."""
    # No name in a file holds a "#", so these cannot clash with any.
    queue, buffer = [(top, "")], Cover(1, ["1"])
    for module, prefix in queue:
        for name, (line, operands, logic) in module.definitions.items():
            if logic is not None:
                flat.define(prefix + name, Definition(line, [prefix + o for o in operands], logic))
        for (name, line), next_state in module.latches:
            flat.add_latch(prefix + name, prefix + next_state, line)
        for line, name, actuals in module.instances:
            if is_cell(name, modules):
                add_cell(flat, line, name, {port: prefix + each for port, each in actuals.items()})
                continue
            inner, inner_prefix = modules[name], f"{name}#{len(queue)}."
            queue.append((inner, inner_prefix))
            inputs = {port.name for port in (*inner.inputs, *inner.clocks)}
            outputs = {port.name for port in inner.outputs}
            for formal, actual in actuals.items():
                inside, outside = inner_prefix + formal, prefix + actual
                if formal in inputs:
                    flat.define(inside, Definition(line, [outside], buffer))
                elif formal in outputs:
                    flat.define(outside, Definition(line, [inside], buffer))
                else:
                    fault = f"the model {quoted(name)} has no port {quoted(formal)}; correct it"
                    raise flat.source.error(line, fault)
