"""From any netlist to logic gates, on any number of ancillas."""

from xmdd.circuit.signature import Signature
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.allocation.allocator import Allocator
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.plan import Plan


def plans_of(
    netlist: Netlist, signature: Signature, derivation: Derivation | None, budget: Budget
) -> list[Plan]:
    """The plans for a netlist at which `derivation` ends."""
    allocator, found = Allocator(netlist, signature, derivation), list[Plan]()
    if budget.whole_front:
        found += allocator.front(budget.measure, budget.ancillas)
        found += allocator.swept(budget.measure, budget.ancillas, is_front=True)
    for measure in budget.measurement_choices:
        found += allocator.plain(measure, budget.ancillas)
    for ancillas, measure in budget.to_plan(netlist, allocator.most_ancillas):
        found += allocator.plain(measure, ancillas)
        found += allocator.pebbled(measure, ancillas)
        found += allocator.swept(measure, ancillas, is_front=False)
    return list(dict.fromkeys(found))


def swept_plans_of(netlist: Netlist, signature: Signature, budget: Budget) -> list[Plan]:
    """The plans in place for the model's own netlist, whose adders no rewrite has mixed."""
    allocator = Allocator(netlist, signature, ())
    if budget.whole_front:
        return list(allocator.swept(budget.measure, budget.ancillas, is_front=True))
    budgets = budget.to_plan(netlist, lambda: netlist.ands)
    return [plan for room, measure in budgets for plan in allocator.swept(measure, room, False)]
