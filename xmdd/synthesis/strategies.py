"""The table of strategies. The planner knows no other."""

from xmdd.synthesis import clauses, depth, flow, netlist, network, paper, symmetric
from xmdd.synthesis.dense import shortlist
from xmdd.synthesis.kronecker import plans as kronecker
from xmdd.synthesis.problem import Strategy

STRATEGIES = (
    Strategy("netlist", netlist.plans, chosen_by="netlist"),
    Strategy("netlist", clauses.plans, chosen_by="netlist"),
    Strategy("counter", symmetric.plans, chosen_by="netlist"),
    Strategy("netlist", depth.plans, chosen_by="netlist"),
    Strategy("table", depth.table_plans, chosen_by="netlist"),
    Strategy("network", network.plans, chosen_by="network"),
    Strategy("walk", shortlist.plans, chosen_by="walk"),
    Strategy("walk", kronecker.plans, chosen_by="walk"),
    Strategy("flow", flow.plans, chosen_by="flow"),
    Strategy("paper", paper.plans, chosen_by="paper"),
)
"""They are asked in this order, and each can learn what the earlier ones have found."""

CHOICES = ("auto", *dict.fromkeys(strategy.chosen_by for strategy in STRATEGIES))
"""The values of `strategy=`."""
WITHOUT_BDD = "netlist"
"""The choice under which no BDD is built, since that would solve a search problem."""
WITH_BDD = "network"
"""A choice that waits for the BDD, however slow, and suits one of any size."""
