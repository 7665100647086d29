"""The lists, dicts and variables that a branch writes, so that two sides can be merged."""

import ast
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.merging import Unmergeable, merged
from xmdd.frontend.programs.trace import Interruption

Sites: TypeAlias = frozenset[ast.AST]
"""Places in the program that test a condition."""
Contents: TypeAlias = dict[int, tuple[Any, Any]]
"""By its id, a list or a dict, and a copy of what it held at some time."""


class MustFork(Interruption):
    """The conditions at these sites need plain answers. The trace starts again."""

    def __init__(self, sites: Sites) -> None:
        self.sites = sites


class Variables(dict[str, Any]):
    """A call's variables. One that cannot be merged does no harm until it is read."""


class Unmerged(NamedTuple):
    """Stands for such a variable."""

    sites: Sites


class Outcome(NamedTuple):
    """How one way through a branch, a loop or a call ended."""

    value: Any
    contents: Contents
    unseen: tuple[range, ...]
    """The times at which the objects were made that this way never had."""


class Memory:
    """Knows when each list and dict was made, and which have been merged into copies."""

    def __init__(self) -> None:
        self.now = 1
        """The time, which goes on at each split of the paths."""
        self._births: dict[int, tuple[Any, int]] = {}
        self._ties: dict[int, tuple[list[Any], Sites]] = {}
        self._stale: dict[int, Sites] = {}

    def made(self, value: Any) -> Any:
        """Note that a value is new, and return it."""
        if isinstance(value, list | dict):
            self._births[id(value)] = (value, self.now)
        return value

    def birth(self, container: Any) -> int:
        return self._births.get(id(container), (None, 0))[1]

    def forget(self, container: Any) -> None:
        """Let go of what nothing can reach."""
        self._births.pop(id(container), None)

    def note_write(self, container: Any) -> None:
        """A merged copy stands for its sources, so a write to one outdates the others."""
        pending, seen = [container], {id(container)}
        while pending:
            others, sites = self._ties.get(id(pending.pop()), ((), frozenset()))
            for other in others:
                if id(other) not in seen:
                    seen.add(id(other))
                    self._stale[id(other)] = sites
                    pending.append(other)

    def check_read(self, value: Any) -> None:
        """Refuse a value that is outdated, or holds one that is."""
        for each in containers_in([value]) if self._stale else ():
            if id(each) in self._stale:
                raise MustFork(self._stale[id(each)])

    def joined(
        self, truth: Number, a: Outcome, b: Outcome, before: Contents, sites: Sites
    ) -> Outcome:
        """`a` where `truth` holds, and `b` elsewhere. `before` has what either left alone."""

        def held(outcome: Outcome, container: Any) -> Any:
            found = outcome.contents.get(id(container)) or before.get(id(container))
            return found[1] if found else container

        def items(x: Any, y: Any) -> Any:
            if type(x) is not type(y) or len(x) != len(y):
                raise Unmergeable
            if isinstance(x, list):
                return [merged(truth, p, q, copy) for p, q in zip(x, y, strict=True)]
            if list(x) != list(y):
                raise Unmergeable
            return {key: merged(truth, x[key], y[key], copy) for key in x}

        def copy(_: Number, x: Any, y: Any) -> Any:
            if type(x) not in (list, dict) or id(x) in self._stale or id(y) in self._stale:
                raise Unmergeable
            both = self.made(items(held(a, x), held(b, y)))
            self.tie(both, (x, y), sites)
            return both

        def variable(x: Any, y: Any) -> Any:
            earlier = [each.sites for each in (x, y) if isinstance(each, Unmerged)]
            try:
                return Unmerged(sites.union(*earlier)) if earlier else merged(truth, x, y, copy)
            except Unmergeable:
                return Unmerged(sites)

        contents, unbound = {}, Unmerged(sites)
        try:
            for key, (container, _) in (a.contents | b.contents).items():
                x, y, birth = held(a, container), held(b, container), self.birth(container)
                if any(birth in times for times in a.unseen + b.unseen):
                    both = y if any(birth in times for times in a.unseen) else x
                elif isinstance(container, Variables):
                    both = {k: variable(x.get(k, unbound), y.get(k, unbound)) for k in {**x, **y}}
                else:
                    both = items(x, y)
                contents[key] = (container, both)
            return Outcome(merged(truth, a.value, b.value, copy), contents, ())
        except Unmergeable:
            raise MustFork(sites) from None

    def tie(self, copy: Any, sources: Iterable[Any], sites: Sites) -> None:
        """Note that a copy stands for one of its sources, by the conditions at these sites."""
        sources = list(sources)
        self._ties[id(copy)] = (sources, sites)
        for source in sources:
            others, earlier = self._ties.get(id(source), ([], sites))
            self._ties[id(source)] = ([*others, copy], earlier | sites)


def containers_in(values: Iterable[Any]) -> Iterator[Any]:
    """The lists and dicts among these values and within them."""
    pending, seen = list(values), set()
    while pending:
        value = pending.pop()
        if isinstance(value, list | dict | tuple) and id(value) not in seen:
            seen.add(id(value))
            pending += value.values() if isinstance(value, dict) else value
            if not isinstance(value, tuple):
                yield value


def refill(container: Any, items: Any) -> None:
    """Give a list or a dict these items."""
    if isinstance(container, list):
        container[:] = items
    elif list(container) == list(items):
        container.update(items)  # A loop may be running over it.
    else:
        container.clear()
        container.update(items)
