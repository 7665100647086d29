"""Objects that stand for one of several others, and which of them are then the same.

After `c = a if test else b`, `c` is a new list with the merged items of the two. It is a
*stand-in*: it is `a` where the test holds and `b` elsewhere. So `c is a` is the test, and a write
to `c` is a write to `a` under the test.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.support.recursion import Recursive, run

Select: TypeAlias = Callable[[Sequence[Number]], Number]
"""Of one number for each of some alternatives, the number of the alternative that holds."""


class Aliases:
    """The stand-ins of one run, and their sources."""

    def __init__(self) -> None:
        self._sources: dict[int, tuple[Sequence[Any], Select]] = {}
        self._origins: dict[int, dict[int, Number]] = {}
        self.families: dict[int, dict[int, Any]] = {}
        """For each stand-in and source, all the objects that it is tied to, by id."""

    def tie(self, stand_in: Any, sources: Sequence[Any], select: Select) -> None:
        """Note that a new object is whichever of the sources `select` picks."""
        self._sources[id(stand_in)] = (sources, select)
        members = (stand_in, *sources)
        families = [self.families.setdefault(id(each), {id(each): each}) for each in members]
        largest = max(families, key=len)
        for family in families:
            if family is not largest:
                largest |= family
                self.families |= dict.fromkeys(family, largest)

    def is_stand_in(self, value: Any) -> bool:
        """Whether an object was made by a merge."""
        return id(value) in self._sources

    def relatives(self, value: Any) -> Iterator[Any]:
        """The other objects that may be this one on some inputs."""
        return (each for each in self.families.get(id(value), {}).values() if each is not value)

    def are_same(self, a: Any, b: Any) -> Number:
        """`a is b`."""
        if a is b or id(b) not in self.families.get(id(a), ()):
            return int(a is b)
        first, second = run(self._origins_of(a)), run(self._origins_of(b))
        return op.any_of(op.all_of([first[key], second[key]]) for key in first if key in second)

    def _origins_of(self, value: Any) -> Recursive[dict[int, Number]]:
        """By id, the real objects that a value may be, each with the condition for that."""
        if id(value) not in self._sources:
            return {id(value): 1}
        if id(value) not in self._origins:
            sources, select = self._sources[id(value)]
            parts = []
            for source in sources:
                parts.append((yield self._origins_of(source)))
            keys = dict.fromkeys(key for part in parts for key in part)
            self._origins[id(value)] = {
                key: select([part.get(key, 0) for part in parts]) for key in keys
            }
        return self._origins[id(value)]
