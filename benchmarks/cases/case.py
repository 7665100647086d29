"""A case names a model by plain data, which can go to a peer, a journal or another process."""

import random
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import xmdd
from benchmarks.cases.builders import BUILDERS, WRITERS
from benchmarks.cases.files import NO_MODELS, model_path

_MOST_ENUMERATED = 3
"""Up to this many inputs, a sample is every function."""


class Case(NamedTuple):
    """`kind` names the function that takes `data`: in `builders`, and in each peer's module."""

    name: str
    kind: str
    data: dict[str, Any]

    @contextmanager
    def loader(self) -> Iterator[Callable[[], xmdd.Model]]:
        """A function that makes the model. A file that it reads is written first, off the clock."""
        if self.kind in WRITERS:
            with TemporaryDirectory() as folder:
                yield partial(xmdd.load, WRITERS[self.kind](Path(folder), **self.data))
        else:
            yield partial(BUILDERS[self.kind], **self.data)

    def model(self) -> xmdd.Model:
        with self.loader() as load:
            return load()

    def identity(self) -> list[Any]:
        """All that the model depends on, a file's content included."""
        path = model_path(self.data["file"]) if "file" in self.data else None
        return [self.kind, self.data, path and sha256(path.read_bytes()).hexdigest()]


def public_file(file: str, name: str = "") -> Case:
    """The case of a `file` such as "aiger/max.aig". Its `name` is "max" unless one is given."""
    return Case(name or Path(file).name.partition(".")[0], "netlist", {"file": file})


def function(n: int, table: int) -> Case:
    """The function of `n` inputs whose value on k is bit k of `table`."""
    return Case(hex(table), "function", {"n": n, "table": table})


def sample(n: int, count: int, seed: int = 0) -> list[Case]:
    """`count` uniformly random functions of `n` inputs. A larger sample starts with a smaller."""
    if n <= _MOST_ENUMERATED:
        return [function(n, table) for table in range(1 << (1 << n))]
    rng = random.Random(f"{seed}:{n}")
    return [function(n, rng.getrandbits(1 << n)) for _ in range(count)]


def is_chosen(name: str, only: Sequence[str]) -> bool:
    """Whether `name` holds one of the words in `only`, or there are none."""
    return not only or any(word in name for word in only)


def chosen(cases: Iterable[Case], only: Sequence[str] = ()) -> list[Case]:
    """The `cases` that the words in `only` choose. One that lacks its file is skipped, aloud."""
    found = []
    for case in (case for case in cases if is_chosen(case.name, only)):
        if "file" in case.data and not model_path(case.data["file"]):
            print(f"{case.name} is skipped: {NO_MODELS}", file=sys.stderr)
        else:
            found.append(case)
    return found
