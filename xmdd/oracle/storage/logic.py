"""The function of a saved model: a BDD or a netlist."""

from xmdd.bdd.nodes import Bdd, BddBuilder
from xmdd.limits import Limits
from xmdd.model.model import Logic
from xmdd.netlist.graph import Netlist, NetlistBuilder, Node
from xmdd.oracle.storage.document import Members, Rows, are_indices, wrong

BDD_KEYS = ("order", "roots", "nodes")
_NETLIST_KEYS = ("roots", "nodes")
_OPERATIONS = ("and", "xor")
"""A node's name, by its `is_xor`."""


def logic_members(logic: Logic) -> dict[str, object]:
    """The logic as a JSON object. Only a BDD has an order."""
    if isinstance(logic, Netlist):
        rows = (f'["{_OPERATIONS[is_xor]}", {list(operands)}]' for is_xor, operands in logic.nodes)
        return {"roots": logic.roots, "nodes": Rows(rows)}
    nodes = zip(logic.levels[1:], logic.lows[1:], logic.highs[1:], strict=True)
    rows = (f"[{level}, {low}, {high}]" for level, low, high in nodes)
    return {"order": logic.order, "roots": logic.roots, "nodes": Rows(rows)}


def read_logic(model: Members, key: str, inputs: int, outputs: int, limits: Limits) -> Logic:
    """The logic under a key, for that many inputs and outputs."""
    value, place = model[key], model.place(key)
    if isinstance(value, dict) and "order" in value:
        return read_bdd(Members(value, BDD_KEYS, place), inputs, outputs, limits)
    return _netlist(Members(value, _NETLIST_KEYS, place), inputs, outputs, limits)


def read_bdd(members: Members, inputs: int, outputs: int, limits: Limits) -> Bdd:
    """The BDD that an object's `BDD_KEYS` hold."""
    order, roots, nodes = map(members.rows, BDD_KEYS)
    limits.check("nodes", len(nodes), f"the saved oracle has {len(nodes):,} BDD nodes")
    if not are_indices(order, inputs, inputs) or len(set(order)) < inputs:
        raise members.wrong("order", f"the numbers of the {inputs} inputs, each once")
    builder, place = BddBuilder(order), members.place("nodes")
    for index, row in enumerate(nodes):
        edges = 2 * index + 2
        if not (
            isinstance(row, list)
            and are_indices(row[:1], inputs, 1)
            and are_indices(row[1:], edges, 2)
            and all(builder.levels[edge >> 1] > row[0] for edge in row[1:])
        ):
            raise wrong(f"{place}[{index}]", "a level and two edges to earlier, lower nodes", row)
        if builder.node(*row) != edges:
            raise wrong(f"{place}[{index}]", "new, with unequal edges and an even low edge", row)
    if not are_indices(roots, 2 * len(nodes) + 2, outputs):
        raise members.wrong("roots", f"one edge for each of the {outputs} outputs")
    bdd = builder.snapshot(roots)
    reached = bdd.with_roots(roots)
    return bdd if len(reached) == len(bdd) else reached


def _netlist(members: Members, inputs: int, outputs: int, limits: Limits) -> Netlist:
    roots, nodes = map(members.rows, _NETLIST_KEYS)
    limits.check("signals", len(nodes), f"the saved oracle has {len(nodes):,} netlist nodes")
    builder, place = NetlistBuilder(inputs), members.place("nodes")
    for index, row in enumerate(nodes):
        if not (
            isinstance(row, list)
            and len(row) == 2
            and row[0] in _OPERATIONS
            and are_indices(row[1], 2 * (inputs + 1 + index))
        ):
            raise wrong(f"{place}[{index}]", '"and" or "xor", and earlier literals', row)
        node = Node(row[0] == "xor", tuple(row[1]))
        (builder.parity_of if node.is_xor else builder.all_of)(node.operands)
        # The builder folds or shares whatever is not in normal form.
        if builder.nodes[index:] != [node]:
            expected = "new, on two or more different signals, none complemented under an XOR"
            raise wrong(f"{place}[{index}]", expected, row)
    if not are_indices(roots, 2 * (inputs + 1 + len(nodes)), outputs):
        raise members.wrong("roots", f"one literal for each of the {outputs} outputs")
    return builder.finish(roots)
