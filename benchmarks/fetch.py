"""Fetch the public model files from their origins, by pinned commit and checksum, into a cache.

    python -m benchmarks.fetch [--base URL]

The cache is benchmarks/models, or the folder that XMDD_MODELS names. A file that is there already,
or in ../shared/models, is checked and not fetched. Each keeps its origin's licence.
"""

import csv
import lzma
import os
import sys
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote
from urllib.request import urlopen

from benchmarks.options import parser_for
from xmdd.support.files import write_whole

NO_MODELS = "the public model files are missing; python -m benchmarks.fetch gets them"
_HERE = Path(__file__).resolve().parent
_BESIDE = _HERE.parents[1] / "shared" / "models"
_BASE = "https://raw.githubusercontent.com"
_SECONDS, _MOST_BYTES = 60, 1 << 26


class Origin(NamedTuple):
    """A row of sources.tsv. The checksum is that of the file as its origin has it."""

    file: str
    repository: str
    commit: str
    path: str
    sha256: str


def origins() -> list[Origin]:
    with (_HERE / "sources.tsv").open(encoding="utf-8", newline="") as file:
        return [Origin(**row) for row in csv.DictReader(file, delimiter="\t")]


def cache() -> Path:
    return Path(os.environ.get("XMDD_MODELS") or _HERE / "models")


def model_path(file: str) -> Path | None:
    """Where a file such as "aiger/max.aig" is, if it is at hand."""
    return next((each / file for each in (cache(), _BESIDE) if (each / file).is_file()), None)


def model_paths() -> list[Path]:
    """All the pinned files that are at hand."""
    return [path for origin in origins() if (path := model_path(origin.file))]


def fetch(origin: Origin, base: str) -> str:
    """Make sure of one file, and say how. A wrong checksum is a `ValueError`."""
    is_packed = origin.file.endswith(".xz")
    if path := model_path(origin.file):
        _check(lzma.decompress(path.read_bytes()) if is_packed else path.read_bytes(), origin, path)
        return "found"
    url = f"{base}/{origin.repository}/{origin.commit}/{quote(origin.path)}"
    with urlopen(url, timeout=_SECONDS) as response:
        data = response.read(_MOST_BYTES)
    _check(data, origin, url)
    (cache() / origin.file).parent.mkdir(parents=True, exist_ok=True)
    write_whole(cache() / origin.file, lzma.compress(data) if is_packed else data)
    return "fetched"


def _check(data: bytes, origin: Origin, place: object) -> None:
    if sha256(data).hexdigest() != origin.sha256:
        raise ValueError(f"{place} does not have the pinned checksum")


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--base", default=_BASE, help="a mirror of the origins")
    base, failures = parser.parse_args(argv).base.rstrip("/"), 0
    for origin in origins():
        try:
            print(f"{origin.file}: {fetch(origin, base)}")
        except (OSError, ValueError, lzma.LZMAError) as error:
            failures += 1
            print(f"{origin.file}: {error}", file=sys.stderr)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
