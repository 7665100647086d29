"""The lines in which `xmdd synth` tells what it made."""

from typing import Any

from xmdd.model.names import counted
from xmdd.model.transforms import without_controls
from xmdd.netlist.graph import Netlist
from xmdd.oracle import Oracle
from xmdd.support.files import display_name

_SOLVED_WARNING = (
    "\n  made from the model's BDD, which has solved it; to cost a search, use --strategy netlist"
)


def summary(report: dict[str, Any]) -> str:
    """The report that `--json` prints, in words."""
    cost = report["cost"]
    ends = (report.get("files", [report["file"]]), [report["output"]])
    route = " -> ".join(", ".join(map(display_name, paths)) for paths in ends if all(paths))
    measurements = counted(cost["measurements"], "measurement")
    toffolis = (
        f"{counted(report['toffolis'], 'Toffoli')}; in Clifford+T, " if "toffolis" in report else ""
    )
    return (
        f"{route}{': ' * bool(route)}{report['kind']} oracle of "
        f"{counted(len(report['inputs']), 'input')} and "
        f"{counted(len(report['outputs']), 'output')}, by {report['strategy']}\n"
        f"  {toffolis}{cost['t']:,} T, {cost['cx']:,} CX, "
        f"{counted(cost['qubits'], 'qubit')} with "
        f"{counted(cost['ancillas'], 'ancilla')}, {measurements}, "
        f"depth {cost['depth']:,}, T-depth {cost['t_depth']:,}\n"
        f"  {report['verification']}"
    ) + _SOLVED_WARNING * bool(report["from_solved_bdd"])


def is_solved_search(oracle: Oracle, is_file: bool) -> bool:
    """Whether the gates came from the BDD of a CNF file, or of a condition on words."""
    model = without_controls(oracle.model, oracle.controls) or oracle.model
    if oracle.derivation is not None or not model.has_netlist or len(model.outputs) > 1:
        return False
    return model.words is not None or (is_file and _is_conjunction(model.netlist))


def _is_conjunction(netlist: Netlist) -> bool:
    """Whether the output is an AND of gates on inputs alone, as a list of clauses is."""
    if not netlist.nodes or netlist.roots[0] & 1 or netlist.nodes[-1].is_xor:
        return False
    return all(max(node.operands) >> 1 <= netlist.width for node in netlist.nodes[:-1])
