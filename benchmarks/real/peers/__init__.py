"""One module for each peer. None imports xmdd, so that each can run in an environment of its own.

A module has a function for each kind of problem that the peer can express. It takes the problem's
data, and yields the peer's attempts at a bit oracle: one for each setting worth trying.
"""

from typing import NamedTuple

PlainGate = tuple[str, list[int], int | None]
"""A gate as `xmdd.Gate` has it."""


class Attempt(NamedTuple):
    """A circuit on the inputs, the outputs and its ancillas, or else its price by formula."""

    ancillas: int
    gates: list[PlainGate] | None = None
    t: int | None = None
