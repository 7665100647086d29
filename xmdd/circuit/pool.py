"""The qubits that a builder hands out: clean ones, borrowed ones and conditionally clean ones."""

from collections.abc import Container, Iterable, Iterator
from typing import TypeAlias

PoolState: TypeAlias = tuple[int, list[int]]


class QubitPool:
    """Ancillas above a circuit's own `qubits`, which are numbered as they are first needed.

    >>> pool = QubitPool(2)
    >>> first, second = pool.take(), pool.take()
    >>> pool.give_back(first)
    >>> pool.take(), pool.ancillas, list(pool.idle(busy={0, second}))
    (2, 2, [1, 2])
    """

    __slots__ = ("_end", "_first", "_returned", "peak")

    def __init__(self, qubits: int) -> None:
        self.peak = qubits
        """The number of qubits in the circuit so far."""
        self._first = qubits
        # The clean qubits are those that were given back, and all from `_end` up.
        self._end = qubits
        self._returned: list[int] = []

    @property
    def ancillas(self) -> int:
        """The most ancillas that were held at once."""
        return self.peak - self._first

    @property
    def held(self) -> int:
        """The number of qubits that are not clean now, the circuit's own included."""
        return self._end - len(self._returned)

    def take(self) -> int:
        """Return a clean qubit: the last that was given back, or else the lowest."""
        if self._returned:
            return self._returned.pop()
        self._end += 1
        if self._end > self.peak:
            self.peak = self._end
        return self._end - 1

    def give_back(self, qubit: int) -> None:
        """Let `qubit` be taken again. It must be held, and be 0 on every input."""
        self._returned.append(qubit)

    def count_use(self, ancillas: int) -> None:
        """Count so many `ancillas` as taken and given back."""
        needed = self._end - len(self._returned) + ancillas
        if needed > self.peak:
            self.peak = needed

    def clean_within(self, limit: int) -> int:
        """Return how many qubits can be taken without growing past `limit` ancillas."""
        return max(self._first + limit, self.peak) - self.held

    def idle(self, busy: Container[int]) -> Iterator[int]:
        """Yield the qubits outside `busy` that a gadget may borrow in any state, and restore."""
        clean = set(self._returned)
        return (qubit for qubit in range(self._end) if qubit not in busy and qubit not in clean)

    def has_idle(self, busy: int) -> bool:
        """Return whether a gadget that acts on `busy` many qubits can borrow another."""
        return self._end - len(self._returned) > busy

    def under_condition(self, clean: int = 0) -> "ConditionallyClean":
        """Return the scratch qubits for one condition, at first just so many `clean` ones."""
        return ConditionallyClean([self.take() for _ in range(clean)])

    def state(self) -> PoolState:
        """Return which qubits are clean now, for one call of `restore`."""
        return self._end, self._returned.copy()

    def restore(self, state: PoolState) -> None:
        """Go back to a `state`. All that was computed since then must have been undone."""
        self._end, self._returned = state


class ConditionallyClean:
    """Qubits whose values are known wherever one condition holds.

    They serve as ancillas for any result that is used only under that condition (Khattar and
    Gidney, arXiv:2407.17966).
    """

    def __init__(self, clean: list[int]) -> None:
        self._clean = clean[::-1]
        self._ones: list[int] = []

    def __len__(self) -> int:
        return len(self._clean) + len(self._ones)

    def add(self, qubits: Iterable[int]) -> None:
        """Take in `qubits` that are 1 under the condition, and that nothing reads any more."""
        self._ones += qubits

    def take(self) -> tuple[int, int]:
        """Return a qubit and its value under the condition. One of value 0 is truly clean."""
        return (self._clean.pop(), 0) if self._clean else (self._ones.pop(), 1)
