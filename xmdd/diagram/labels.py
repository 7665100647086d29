"""Edge labels: a complement bit, and one flip bit per variable. Labels compose by XOR.

A variable's flip is the bit at its *height*: 1 for the bottom level, counting upwards. A
variable's support mask has the same layout, so `label & support` drops the flips that do nothing.
"""

from typing import TypeAlias

from xmdd.gf2 import bits

Label: TypeAlias = int
Edge: TypeAlias = tuple[Label, int]
"""A label, and the node whose function it transforms."""

COMPLEMENT: Label = 1
TERMINAL = 0
"""The one terminal node, which is the constant 0."""


def flipped_heights(label: Label) -> list[int]:
    """The heights of the variables that a label flips.

    >>> flipped_heights(0b1011)
    [1, 3]
    """
    return bits(label & ~COMPLEMENT)
