"""Fetch the public model files from their origins, by pinned commit and checksum, into a cache.

The cache is benchmarks/models, or the folder that XMDD_MODELS names. A file that is there already,
or in ../shared/models, is checked and not fetched. Each keeps its origin's licence.
"""

import lzma
from hashlib import sha256
from urllib.parse import quote
from urllib.request import urlopen

from benchmarks.cases.files import PinnedFile, cache, model_path, pinned_files
from benchmarks.harness.tables import Report, judged
from xmdd.support.files import write_whole

_SECONDS, _MOST_BYTES = 60, 1 << 26


def fetch(origin: PinnedFile, base: str) -> str:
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


def _check(data: bytes, origin: PinnedFile, place: object) -> None:
    if sha256(data).hexdigest() != origin.sha256:
        raise ValueError(f"{place} does not have the pinned checksum")


def report(base: str = "https://raw.githubusercontent.com") -> Report:
    for origin in pinned_files():
        try:
            yield f"{origin.file}: {fetch(origin, base.rstrip('/'))}"
        except (OSError, ValueError, lzma.LZMAError) as error:
            yield judged(f"{origin.file}: {error}", is_met=False)
