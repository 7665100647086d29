"""The public model files: where each comes from, and where it is kept."""

import csv
import os
from pathlib import Path
from typing import NamedTuple

NO_MODELS = "the public model files are missing; python -m benchmarks fetch gets them"
_HERE = Path(__file__).resolve().parent
_BESIDE = _HERE.parents[2] / "shared" / "models"

_ISCAS = ("c432", "c1355", "c1908", "c2670", "c6288", "c7552")
_EPFL = ("max", "sin", "square", "sqrt", "multiplier", "arbiter", "voter")
NETLISTS = (*(f"bench/{name}.bench" for name in _ISCAS), *(f"aiger/{name}.aig" for name in _EPFL))
"""The netlists on which ABC is a peer."""


class PinnedFile(NamedTuple):
    """A row of sources.tsv. The checksum is that of the file as its origin has it."""

    file: str
    repository: str
    commit: str
    path: str
    sha256: str


def pinned_files() -> list[PinnedFile]:
    with (_HERE / "sources.tsv").open(encoding="utf-8", newline="") as file:
        return [PinnedFile(**row) for row in csv.DictReader(file, delimiter="\t")]


def cache() -> Path:
    return Path(os.environ.get("XMDD_MODELS") or _HERE.parent / "models")


def model_path(file: str) -> Path | None:
    """Where a file such as "aiger/max.aig" is, if it is at hand."""
    return next((each / file for each in (cache(), _BESIDE) if (each / file).is_file()), None)
