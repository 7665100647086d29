"""What a tool made of one function."""

from hashlib import sha256
from typing import NamedTuple

import xmdd


class Result(NamedTuple):
    """The counts of a circuit that passed its check. Where there is none, `fault` says why."""

    t: int | None = None
    cx: int | None = None
    ancillas: int | None = None
    digest: str = ""
    """Of the gates, so that two runs can be seen to have built the same circuit."""
    fault: str = ""


def counted(oracle: xmdd.Oracle) -> Result:
    """The result of an oracle that has been verified."""
    digest = sha256(repr(oracle.gates).encode()).hexdigest()[:16]
    return Result(oracle.cost.t, oracle.cost.cx, oracle.cost.ancillas, digest)


def checked(oracle: xmdd.Oracle) -> Result:
    """The result of a peer's circuit, which counts only if it is the oracle."""
    try:
        oracle.verify()
    except xmdd.VerificationError as error:
        return Result(fault=str(error))
    return counted(oracle)
