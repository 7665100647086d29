"""Linear algebra over GF(2). A vector is an integer, and addition is XOR."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence


def bits(vector: int) -> list[int]:
    """The positions of the ones, lowest first.

    >>> bits(0b10110)
    [1, 2, 4]
    """
    positions = []
    while vector:
        position = vector.bit_length() - 1
        positions.append(position)
        vector ^= 1 << position
    positions.reverse()
    return positions


def mask(positions: Iterable[int]) -> int:
    """The vector with ones at these different positions. It undoes `bits`."""
    return sum(1 << position for position in positions)


def ones(length: int) -> int:
    """The vector with ones at all the positions below `length`."""
    return (1 << length) - 1


def field(vector: int, start: int, length: int) -> int:
    """The `length` bits from position `start` up, as a vector of their own.

    >>> bin(field(0b110100, 2, 3))
    '0b101'
    """
    return vector >> start & ones(length)


def leading_position(vector: int) -> int:
    """The position of the highest one of a vector that is not zero."""
    return vector.bit_length() - 1


def leading_bit(vector: int) -> int:
    """The highest one of a vector that is not zero, as a vector."""
    return 1 << vector.bit_length() - 1


def lowest_zero(vector: int) -> int:
    """The lowest position that holds no one."""
    return (~vector & vector + 1).bit_length() - 1


def total(vectors: Iterable[int]) -> int:
    """The sum of the vectors."""
    result = 0
    for vector in vectors:
        result ^= vector
    return result


def combination(vectors: Sequence[int] | Mapping[int, int], picks: int) -> int:
    """The sum of the vectors at the positions where `picks` has a one.

    >>> combination([1, 2, 7], 0b101)
    6
    """
    result = 0
    for position in bits(picks):
        result ^= vectors[position]
    return result


def rank(vectors: Iterable[int]) -> int:
    """The dimension of the space that the vectors span.

    >>> rank([0b011, 0b110, 0b101])
    2
    """
    rows: dict[int, int] = {}
    for vector in vectors:
        while vector:
            length = vector.bit_length()
            if length not in rows:
                rows[length] = vector
                break
            vector ^= rows[length]
    return len(rows)


def reduced_basis(vectors: Iterable[int]) -> list[int]:
    """The one basis of the span in which no vector holds another's leading bit, smallest first.

    >>> reduced_basis([0b111, 0b011, 0b100])
    [3, 4]
    """
    span = Span()
    for vector in vectors:
        span.add(vector)
    basis: dict[int, int] = {}
    pivots = 0
    for length in sorted(span.rows):
        vector = span.rows[length][0]
        for position in bits(vector & pivots):
            vector ^= basis[position]
        basis[length - 1] = vector
        pivots |= 1 << length - 1
    return list(basis.values())


class Span:
    """A growing subspace. Each vector carries a tag, and tags are summed as the vectors are.

    >>> span = Span()
    >>> span.add(0b011, tag=1), span.add(0b110, tag=2)
    (True, True)
    >>> span.reduce(0b101)
    (0, 3)
    """

    def __init__(self) -> None:
        self.rows: dict[int, tuple[int, int]] = {}
        """Vectors with their tags, by bit length."""

    def __len__(self) -> int:
        return len(self.rows)

    def reduce(self, vector: int, tag: int = 0) -> tuple[int, int]:
        """Cancel leading bits while the span can. What is left is zero only for a member."""
        find = self.rows.get
        while row := find(vector.bit_length()):
            vector ^= row[0]
            tag ^= row[1]
        return vector, tag

    def add(self, vector: int, tag: int = 0) -> bool:
        """Take a vector in, and say whether the span grew."""
        vector, tag = self.reduce(vector, tag)
        if vector:
            self.rows[vector.bit_length()] = (vector, tag)
        return bool(vector)

    def truncate(self, dimension: int) -> None:
        """Forget the latest vectors, down to `dimension`."""
        while len(self.rows) > dimension:
            self.rows.popitem()


class ExpiringSpan:
    """A subspace whose vectors each leave it at a known time, their `death`.

    Of two vectors with one leading bit, the one that dies later becomes the row. So at every time,
    the rows that are still alive span all the vectors that are. Tags are summed as in `Span`.

    >>> span = ExpiringSpan()
    >>> span.add(0b11, death=1, now=0, tag=1), span.add(0b10, death=3, now=0, tag=2)
    (None, None)
    >>> span.add(0b01, death=2, now=0, tag=4)
    (1, 7)
    >>> span.expire(2)
    >>> bin(span.pivots)
    '0b10'
    """

    def __init__(self) -> None:
        self.rows: dict[int, tuple[int, int, int]] = {}
        """The death, the vector and the tag of each row, by the vector's bit length."""
        self.pivots = 0
        """The leading bits of the rows."""
        self._lengths: defaultdict[int, list[int]] = defaultdict(list)

    def add(self, vector: int, death: int, now: int, tag: int = 0) -> tuple[int, int] | None:
        """Take in a vector, unless its `death` is not after `now`.

        If some vectors that outlive `now` then sum to zero, return the earliest death among them,
        and the sum of their tags.
        """
        rows = self.rows
        while death > now:
            if not vector:
                return death, tag
            length = vector.bit_length()
            row = rows.get(length)
            if row is None or row[0] < death:
                rows[length] = death, vector, tag
                self._lengths[death].append(length)
                if row is None:
                    self.pivots |= 1 << length - 1
                    break
                death = row[0]
            vector ^= row[1]
            tag ^= row[2]
        return None

    def expire(self, time: int) -> None:
        """Drop the rows that die at just this time."""
        for length in self._lengths.pop(time, ()):
            if length in self.rows and self.rows[length][0] == time:
                del self.rows[length]
                self.pivots ^= 1 << length - 1


def solve(equations: Iterable[tuple[int, int]]) -> int | None:
    """A vector whose inner product with each equation's vector is that equation's bit, if any.

    >>> solve([(0b011, 1), (0b001, 0)])
    2
    """
    span = Span()
    for vector, bit in equations:
        if span.reduce(vector, bit) == (0, 1):
            return None
        span.add(vector, bit)
    solution = 0
    for length in sorted(span.rows):
        vector, bit = span.rows[length]
        solution |= ((vector & solution).bit_count() + bit & 1) << length - 1
    return solution
