"""Which code a result came from."""

from hashlib import sha256
from pathlib import Path

import xmdd
import xmdd.backends
from benchmarks.comparison.peers import PEERS

_BENCHMARKS = Path(__file__).parents[1]
_MEASURING = (
    "functions.py",
    "expressions.py",
    "models.py",
    "comparison/results.py",
    "real/problems.py",
    "real/runs.py",
)


def versions() -> dict[str, str | None]:
    """The peers' versions, and digests of the source of xmdd and of the code that measures."""
    folders = [Path(package.__path__[0]) for package in (xmdd, xmdd.backends)]
    product = {path.resolve() for folder in folders for path in folder.rglob("*.py")}
    harness = {
        *(_BENCHMARKS / name for name in _MEASURING),
        *_BENCHMARKS.glob("comparison/peers/*.py"),
    }
    found = {software.name: software.version() for software in {peer.software for peer in PEERS}}
    return {"xmdd": _digest(product), "benchmarks": _digest(harness), **dict(sorted(found.items()))}


def _digest(paths: set[Path]) -> str:
    contents = sorted(sha256(path.read_bytes()).digest() for path in paths)
    return sha256(b"".join(contents)).hexdigest()[:12]
