"""The labels that leave a function unchanged.

Flips outside a function's support are among them, but stay implicit.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from xmdd.diagram.labels import Label
from xmdd.gf2 import Span, leading_bit


@dataclass(eq=False, repr=False, slots=True)
class Stabiliser:
    """A space of labels, as a linked list of its reduced basis from the largest generator down.

    A node's list mostly continues in its children's. `Stabilisers` makes equal lists the same
    object, so the work at a node is proportional to what changes there.
    """

    generator: Label
    rest: "Stabiliser"
    pivots: int
    """The leading bits of all the generators."""
    touched: int
    """Every bit that some generator holds."""

    def __iter__(self) -> Iterator[Label]:
        while self.generator:
            yield self.generator
            self = self.rest

    def reduce(self, label: Label) -> Label:
        """The least label that differs from `label` by a member."""
        while label & self.pivots:
            label = min(label, label ^ self.generator)
            self = self.rest
        return label


TRIVIAL = Stabiliser.__new__(Stabiliser)
TRIVIAL.generator, TRIVIAL.rest, TRIVIAL.pivots, TRIVIAL.touched = 0, TRIVIAL, 0, 0


@dataclass(slots=True)
class Comparison:
    """Two stabilisers, compared on the support that their functions have in common."""

    intersection: Stabiliser
    shared: Stabiliser
    """The generators that both lists end with."""
    rows: list[tuple[Label, Label, Label]]
    """The rest of their sum, largest first: the common part, and what each side gave to it."""

    def split(self, label: Label) -> tuple[Label, Label, Label]:
        """Reduce `label` by the sum of both stabilisers.

        Returns the least label that is left, and the members of the first and of the second
        stabiliser that were taken out.
        """
        label = self.shared.reduce(label)
        first = second = 0
        for common, from_first, from_second in self.rows:
            if label ^ common < label:
                label ^= common
                first ^= from_first
                second ^= from_second
        return label, first, second


class Stabilisers:
    """Makes the stabilisers of one diagram, and remembers what it worked out about them."""

    def __init__(self) -> None:
        self._lists: dict[tuple[Label, Stabiliser], Stabiliser] = {}
        self._comparisons: dict[tuple[Stabiliser, Stabiliser, int], Comparison] = {}

    def extend(self, space: Stabiliser, generators: Iterable[Label]) -> Stabiliser:
        """The span of `space` and the generators."""
        pending = Span()
        for generator in generators:
            pending.add(space.reduce(generator))
        # Cells above the smallest new pivot are made again, so that the list stays reduced.
        while pending.rows and space.generator.bit_length() > min(pending.rows):
            pending.add(space.generator)
            space = space.rest
        for length in sorted(pending.rows):
            space = self._push(space.reduce(pending.rows[length][0]), space)
        return space

    def compare(self, first: Stabiliser, second: Stabiliser, common: int) -> Comparison:
        """Compare two functions' stabilisers, given the support `common` to both."""
        key = (first, second, common & (first.touched | second.touched))
        comparison = self._comparisons.get(key)
        if comparison is None:
            comparison = self._comparisons[key] = self._compare(*key)
        return comparison

    def _compare(self, first: Stabiliser, second: Stabiliser, common: int) -> Comparison:
        heads: list[tuple[Label, Label]] = []
        while first is not second:
            if TRIVIAL in (first, second) and not (first.touched | second.touched) & common:
                break
            if first.generator > second.generator:
                heads.append((first.generator, 0))
                first = first.rest
            else:
                heads.append((0, second.generator))
                second = second.rest
        shared = first if first is second else TRIVIAL
        rows: dict[int, tuple[Label, Label, Label]] = {}
        agreed = []
        for from_first, from_second in reversed(heads):
            part = shared.reduce((from_first | from_second) & common)
            while row := rows.get(part.bit_length()):
                part ^= row[0]
                from_first ^= row[1]
                from_second ^= row[2]
            if part:
                rows[part.bit_length()] = (part, from_first, from_second)
            else:
                agreed.append(from_first | from_second & ~common)
        tail = second if first is TRIVIAL else first
        return Comparison(self.extend(tail, agreed), shared, sorted(rows.values(), reverse=True))

    def _push(self, generator: Label, rest: Stabiliser) -> Stabiliser:
        space = self._lists.get((generator, rest))
        if space is None:
            pivots = rest.pivots | leading_bit(generator)
            touched = generator if rest is TRIVIAL else rest.touched | generator
            space = self._lists[generator, rest] = Stabiliser(generator, rest, pivots, touched)
        return space
