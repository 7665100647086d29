"""A netlist as a list of steps, with the XORs placed so that few values live long."""

from operator import itemgetter
from typing import NamedTuple

from xmdd.bdd import TRUE
from xmdd.netlist.graph import Node
from xmdd.synthesis.allocation.layout import Layout, Term

_MOST_READERS_HURRIED = 4
"""XORs are made early to end an operand's life, but not if it has more readers than this.

Each early XOR is itself a live value, so that would start more lives than it ends.
"""


class Assignment(NamedTuple):
    """A step that computes `signal` as `node`."""

    signal: int
    node: Node


class NetlistSchedule:
    """One group of steps for each stored AND, which holds the XORs and terms around it.

    `order` lists the stored ANDs of `layout`, at least one, each after all that it reads. Group c
    holds the AND `order[c]`, and cut c lies before it.
    """

    def __init__(self, layout: Layout, order: list[int]) -> None:
        self.layout, self.order = layout, order
        netlist = layout.netlist
        # Time 2c is just before the AND of group c, and time 2c + 1 just after it.
        self._ready = [0] * len(layout.readers)
        for position, signal in enumerate(order):
            self._ready[signal] = 2 * position + 1
        self._nodes = self._rechained()
        terms = [term for term in layout.terms.values() if term.outputs]
        terms += [
            Term((2 * signal,), outputs)
            for signal, outputs in layout.writes.items()
            if outputs and signal and signal not in layout.terms
        ]
        if negated := sum((root & 1) << output for output, root in enumerate(netlist.roots)):
            terms.append(Term((TRUE,), negated))
        self.groups: list[list[Assignment | Term]] = [[] for _ in order]
        self.uses = [0] * len(layout.readers)
        """How often each signal is read."""
        self.births = [-1] * len(layout.readers)
        """The group that makes each signal, or -1 if none does."""
        self.deaths = [-1] * len(layout.readers)
        """The last group that reads each signal, or -1 if none does."""
        for time, _, step in sorted(self._timed(terms), key=itemgetter(0, 1)):
            self.groups[time >> 1].append(step)
            if isinstance(step, Assignment):
                self.births[step.signal] = time >> 1
            for literal in step.node.operands if isinstance(step, Assignment) else step.factors:
                self.uses[literal >> 1] += 1
                self.deaths[literal >> 1] = time >> 1

    def __len__(self) -> int:
        return len(self.groups)

    def _rechained(self) -> dict[int, Node]:
        """Return the nodes to make, by their signals, and note when each XOR could be made.

        Each tree of XORs becomes a chain that adds its leaves in the order in which they are made.
        """
        layout, ready = self.layout, self._ready
        netlist = layout.netlist
        inner = {
            literal >> 1
            for signal, (is_xor, operands) in netlist.items()
            if is_xor and layout.is_factor[signal]
            for literal in operands
            if layout.readers[literal >> 1] == 1 and layout.is_xor(literal >> 1)
        }
        nodes = {}
        for signal, node in netlist.items():
            if not node.is_xor and ready[signal]:
                nodes[signal] = node
            elif node.is_xor and layout.is_factor[signal] and signal not in inner:
                links = [signal]
                leaves: list[int] = []
                for link in links:
                    for literal in netlist.node(link).operands:
                        (links if literal >> 1 in inner else leaves).append(literal >> 1)
                total, *others = sorted(leaves, key=ready.__getitem__)
                for link, leaf in zip(reversed(links), others, strict=True):
                    nodes[link] = Node(True, (2 * total, 2 * leaf))
                    total, ready[link] = link, ready[leaf]
        return nodes

    def _timed(self, terms: list[Term]) -> list[tuple[int, int, Assignment | Term]]:
        """Return each node and each of `terms`, with its time and its rank within that time.

        An XOR is made as late as its readers allow, unless making it sooner ends an operand's life.
        """
        nodes, ready = self._nodes, self._ready
        ranks = dict(zip(nodes, range(0, 2 * len(nodes), 2), strict=True))
        timed: list[tuple[int, int, Assignment | Term]] = []
        latest = [2 * len(self) - 1] * len(ready)
        for term in terms:
            for factor in term.factors:
                latest[factor >> 1] = min(latest[factor >> 1], self._soonest(term))
        for signal, node in reversed(nodes.items()):
            time = latest[signal] if node.is_xor else ready[signal] - 1
            for literal in node.operands:
                latest[literal >> 1] = min(latest[literal >> 1], time)
        ends, last_reads = self._ends(latest, terms), [0] * len(ready)
        for signal, node in reversed(nodes.items()):
            a, b = node.operands
            time = ready[signal]
            if node.is_xor:
                time = min(latest[signal], ends[a >> 1], ends[b >> 1])
                latest[a >> 1] = min(latest[a >> 1], time)
                latest[b >> 1] = min(latest[b >> 1], time)
            timed.append((time, ranks[signal], Assignment(signal, node)))
            last_reads[a >> 1] = max(last_reads[a >> 1], time)
            last_reads[b >> 1] = max(last_reads[b >> 1], time)
        # A term waits while its factors live on, so that the ANDs in them can be made in place.
        for term in terms:
            signals = [factor >> 1 for factor in term.factors]
            time = max(self._soonest(term), min(last_reads[signal] for signal in signals))
            timed.append((time, max(ranks.get(signal, -2) for signal in signals) + 1, term))
        return timed

    def _soonest(self, term: Term) -> int:
        """Return the time at which the last factor of `term` could be made."""
        return max(self._ready[factor >> 1] for factor in term.factors)

    def _ends(self, latest: list[int], terms: list[Term]) -> list[int]:
        """Return the soonest time at which each signal could be read for the last time.

        `latest` is the time by which each signal must be made. An XOR that an AND reads waits until
        then, unless it is an operand's only reader. Otherwise the many parities that an S-box reads
        would all be made as soon as its few inputs are.
        """
        nodes, readers = self._nodes, self.layout.readers
        operands = {a >> 1 for node in nodes.values() if not node.is_xor for a in node.operands}
        soonest, ends = self._ready.copy(), self._ready.copy()
        for signal, (is_xor, (a, b)) in nodes.items():
            a, b = a >> 1, b >> 1
            if is_xor:
                waits = signal in operands and readers[a] > 1 and readers[b] > 1
                soonest[signal] = latest[signal] if waits else max(soonest[a], soonest[b])
            ends[a], ends[b] = max(ends[a], soonest[signal]), max(ends[b], soonest[signal])
        for term in terms:
            for factor in term.factors:
                ends[factor >> 1] = max(ends[factor >> 1], self._soonest(term))
        never = 2 * len(self)
        return [
            end if count <= _MOST_READERS_HURRIED else never
            for end, count in zip(ends, readers, strict=True)
        ]
