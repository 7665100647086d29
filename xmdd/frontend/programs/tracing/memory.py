"""Gives each path its own view of the program's objects.

There is one real object for all paths. Each path has a `Version`, and the versions form a tree. A
version keeps the old contents of what was written in it, so memory can be moved from any version to
any other, and in the end back to what it held before the trace.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import islice
from typing import Any

from xmdd.frontend.programs.tracing.contents import Contents, Hidden, read, write
from xmdd.frontend.programs.tracing.reach import reachable

_ITEMS_PER_STEP = 16
"""So many references are copied or followed in the time of one step of the machine."""


class Version:
    """A stretch of a path between two splits or joins."""

    __slots__ = ("depth", "facts", "parent", "saved")

    def __init__(self, parent: "Version | None", facts: dict[Hashable, Any] | None = None) -> None:
        self.parent: Version = parent or self
        self.depth: int = parent.depth + 1 if parent else 0
        self.facts = facts or {}
        """What is known from here on, such as the answer to the split that began it."""
        self.saved: dict[int, tuple[Any, Contents]] = {}
        """What was written here: as it was before, or while memory is elsewhere, as it is after."""


def routes(a: Version, b: Version) -> tuple[list[Version], Version, list[Version]]:
    """The versions from `a` up to the last that both come from, that one, and those from `b`."""
    first, second = [], []
    while a is not b:
        if a.depth >= b.depth:
            first.append(a)
            a = a.parent
        else:
            second.append(b)
            b = b.parent
    return first, a, second


class Memory:
    """The objects as the present path sees them."""

    def __init__(self, facts: dict[Hashable, Any]) -> None:
        self.version = self._root = Version(None)
        self.facts = facts
        """Those of the present version and all before it."""
        self.hidden: Hidden = {}
        self.births: dict[int, tuple[Any, Version]] = {}
        """The objects that the trace made, and which nothing outside it can hold."""
        self.variables: Callable[[], Iterable[Any]] = tuple
        """Gives the values in the present path's frames."""
        self._originals: dict[int, tuple[Any, Contents]] = {}
        self._items = 0
        self._written: list[int] = []

    @property
    def work(self) -> int:
        """The steps that copying and searching have been worth."""
        return self._items // _ITEMS_PER_STEP

    def made(self, value: Any) -> Any:
        """Note that an object is new, and return it."""
        self.births[id(value)] = (value, self.version)
        self._items += 4 * _ITEMS_PER_STEP
        return value

    def is_private(self, value: Any) -> bool:
        """Whether an object is so new that no other path can know of it."""
        birth = self.births.get(id(value))
        return birth is not None and birth[1] is self.version

    def learn(self, key: Hashable, fact: Any) -> None:
        """Keep a fact for the rest of the present path."""
        self.version.facts[key] = self.facts[key] = fact

    def read(self, holder: Any) -> Contents:
        """What an object holds. It must be of a kind that `contents` knows."""
        contents = read(holder, self.hidden)
        assert contents is not None
        self._items += len(contents.items) + len(contents.extras) + _ITEMS_PER_STEP
        return contents

    def keep(self, holder: Any, contents: Contents | None = None) -> None:
        """Save an object's contents for the other paths. Call this before it is changed."""
        saved = self.version.saved
        self._written.append(id(holder))
        if id(holder) not in saved and not self.is_private(holder):
            saved[id(holder)] = kept = (holder, contents or self.read(holder))
            if id(holder) not in self.births:
                self._originals.setdefault(id(holder), kept)

    def mark(self) -> tuple[int, int]:
        """The present moment, for `has_changed_since`."""
        return len(self._written), len(self.births)

    def has_changed_since(self, mark: tuple[int, int]) -> bool:
        """Whether any path has written to an object that existed at an earlier moment."""
        newer = set(islice(reversed(self.births), len(self.births) - mark[1]))
        return not newer.issuperset(self._written[mark[0] :])

    def write(self, holder: Any, contents: Contents) -> None:
        """Replace what an object holds on the present path."""
        self.keep(holder)
        write(holder, contents, self.hidden)

    def move_to(self, version: Version) -> None:
        """Make the objects hold what they hold at the end of a version."""
        left, _, entered = routes(self.version, version)
        self._items += len(left) + len(entered)
        for each in left:
            self._swap(each)
            for key in each.facts:
                del self.facts[key]
        for each in reversed(entered):
            self._swap(each)
            self.facts |= each.facts
        self.version = version

    def restore(self) -> None:
        """Give each object from outside the trace the contents that it had before."""
        for holder, contents in self._originals.values():
            write(holder, contents, self.hidden)

    def reachable(self, roots: Iterable[Any]) -> dict[int, Any]:
        """By id, these values and all that they hold."""
        found, work = reachable(roots, self.hidden, self.births)
        self._items += work + 4 * len(found)
        return found

    def visible(self, variables: Iterable[Any] | None = None) -> dict[int, Any]:
        """Of the objects that the trace made, at least those that the present path can reach."""
        return self.reachable([*(variables or self.variables()), *self.published()])

    def changed_outside(self) -> Iterator[Any]:
        """The objects from outside the trace that it has written to."""
        return (holder for holder, _ in self._originals.values())

    def published(self) -> Iterator[Any]:
        """The values that the trace has put into objects from outside it."""
        for holder, before in self._originals.values():
            now, old = self.read(holder), set(map(id, (*before.layout, *before.items)))
            yield from (each for each in (*now.layout, *now.items) if id(each) not in old)
            yield now.extras

    def _swap(self, version: Version) -> None:
        for key, (holder, contents) in version.saved.items():
            version.saved[key] = (holder, self.read(holder))
            write(holder, contents, self.hidden)
