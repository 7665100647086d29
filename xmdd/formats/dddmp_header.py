"""The header of a DDDMP file, and what its overlapping lists say of the variables."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from xmdd.formats.source import Source
from xmdd.model.names import counted, default_outputs, quoted

_KEYS = (
    ".ver .add .bdd .mode .varinfo .dd .nnodes .nvars .nsuppvars .varnames .suppvarnames "
    ".orderedvarnames .ids .permids .auxids .nroots .rootids .rootnames .nodes"
)


class Variables(NamedTuple):
    """The inputs of a dump. A node gives its variable as a rank in the support, from the top."""

    names: tuple[str, ...]
    order: list[int]
    level_of_rank: list[int]
    labels_of_rank: list[set[str]]
    """What a node's optional column may call each variable: its name, or one of its numbers."""


class Header:
    """The fields up to `.nodes`, which are taken from `lines`."""

    def __init__(self, source: Source, lines: Iterator[tuple[int, str]]) -> None:
        self.source = source
        self._words: dict[str, list[str]] = {}
        self._line: dict[str, int] = {}
        self._aliases: dict[str, str] = {}
        self._unused_ids: dict[str, int] = {}
        self._read_fields(lines)
        self.end = self._line[".nodes"]
        if ".add" in self._words:
            raise source.error(
                self._line[".add"], "this is an ADD, not a BDD; threshold it to a BDD and dump that"
            )
        mode = "".join(self._words.get(".mode", "A")).upper()
        if mode not in ("A", "B"):
            raise source.error(self._line[".mode"], f".mode must be A or B, not {quoted(mode)}")
        self.is_binary = mode == "B"
        self.nodes = self._count(".nnodes", "nodes", "node")

    def roots(self) -> tuple[int, list[int]]:
        """The line that lists the roots, and their signed node numbers."""
        self._count(".nroots", "outputs", "root")
        roots = self._numbers(".rootids", ".nroots", signed=True)
        return self._line[".rootids"], roots

    def outputs(self, inputs: tuple[str, ...]) -> tuple[str, ...]:
        """The names of the roots."""
        if ".rootnames" not in self._words:
            return default_outputs(self._number(".nroots"), inputs)
        return self._true_names(self._list(".rootnames", ".nroots"))

    def variables(self) -> Variables:
        """Every variable that the file names, by id; or else those of the support."""
        self._count(".nvars", "variables", "variable")
        self._count(".nsuppvars", "variables", "variable")
        ids = self._indices(".ids")
        levels = self._indices(".permids") if ".permids" in self._words else ids
        ordered = self._names(".orderedvarnames", ".nvars")
        support = self._support_names(ids, levels, ordered)
        names = self._names_by_id(dict(zip(ids, support, strict=True)), ordered)
        by_rank = sorted(range(len(ids)), key=levels.__getitem__)
        top_down = dict.fromkeys([*(ordered or (support[i] for i in by_rank)), *names])
        level_of = {name: level for level, name in enumerate(top_down)}
        position = {name: place for place, name in enumerate(names)}
        auxiliary = self._list(".auxids", ".nsuppvars") if ".auxids" in self._words else support
        inputs = self._true_names(names)
        self.source.check_distinct(self.end, inputs)
        return Variables(
            inputs,
            [position[name] for name in top_down],
            [level_of[support[i]] for i in by_rank],
            [{support[i], str(ids[i]), str(levels[i]), auxiliary[i]} for i in by_rank],
        )

    def _read_fields(self, lines: Iterator[tuple[int, str]]) -> None:
        keys, key, number = _KEYS.split(), "", 0
        for number, line in lines:
            first, *words = line.split()
            if first.startswith("#"):
                self._read_comment(line)
            elif first.lower() in keys:
                key = first.lower()
                if key in self._words:
                    raise self.source.error(number, f"{key} stands twice; remove one")
                self._words[key], self._line[key] = words, number
                if key == ".nodes":
                    return
            elif key.endswith(("names", "ids")) and not first.startswith("."):
                self._words[key] += [first, *words]
            else:
                raise self.source.error(
                    number, f"{quoted(first)} is no field of a DDDMP header; correct or remove it"
                )
        raise self.source.error(number, "the file ends before .nodes; it is cut short")

    def _read_comment(self, comment: str) -> None:
        """Our writer puts in comments what the format cannot hold: true names, and unused ids."""
        if match := re.fullmatch(r"#\s+id\s+(\S+)\s+([0-9]{1,9})", comment, re.IGNORECASE):
            self._unused_ids[match[1]] = int(match[2])
        if match := re.fullmatch(r'#\s+alias\s+(\S+)\s+(".*")', comment, re.IGNORECASE):
            with suppress(ValueError):
                self._aliases[match[1]] = json.loads(match[2], strict=False)

    def _true_names(self, words: list[str]) -> tuple[str, ...]:
        return tuple(self._aliases.get(word, word) for word in words)

    def _support_names(self, ids: list[int], levels: list[int], ordered: list[str]) -> list[str]:
        if ".suppvarnames" in self._words:
            support = self._names(".suppvarnames", ".nsuppvars")
        elif ".varnames" in self._words and not self._names_all():
            support = self._names(".varnames", ".nsuppvars")
        elif ordered:
            support = [ordered[level] for level in levels]
        elif self._names_all():
            everything = self._names(".varnames", ".nvars")
            support = [everything[each] for each in ids]
        else:
            support = [f"x{each}" for each in ids]
        for name, level in zip(support, levels, strict=True):
            if ordered and ordered[level] != name:
                raise self.source.error(
                    self._line[".orderedvarnames"],
                    f"the header contradicts itself: .orderedvarnames has {quoted(ordered[level])} "
                    f"on level {level}, but .permids puts {quoted(name)} there; correct one",
                )
        return support

    def _names_all(self) -> bool:
        """Whether `.varnames` names all variables, as in version 3, and not just the support."""
        version = "".join(self._words.get(".ver", ()))
        names = self._words.get(".varnames")
        is_old = version.endswith(("1.0", "2.0")) and len(names or ()) != self._number(".nvars")
        return names is not None and not is_old

    def _names_by_id(self, support: dict[int, str], ordered: list[str]) -> list[str]:
        """The support has its ids. The other names take the free ones, in sequence."""
        everything = self._names(".varnames", ".nvars") if self._names_all() else ordered
        if not everything:
            return [support[each] for each in sorted(support)]
        if strays := sorted({*support.values(), *ordered}.difference(everything)):
            raise self.source.error(
                self._line[".varnames"], f".varnames lacks {quoted(strays[0])}; add it"
            )
        used = set(support.values())
        in_sequence = sorted(everything, key=lambda name: self._unused_ids.get(name, 0))
        unused = (name for name in in_sequence if name not in used)
        return [support.get(each) or next(unused) for each in range(len(everything))]

    def _field(self, key: str) -> list[str]:
        if key not in self._words:
            raise self.source.error(self.end, f"the header has no {key}; add it before .nodes")
        return self._words[key]

    def _number(self, key: str) -> int:
        word = " ".join(self._field(key))
        return self.source.integer(self._line[key], word, key)

    def _count(self, key: str, limit: str, noun: str) -> int:
        count = self._number(key)
        self.source.check(self._line[key], limit, count, noun)
        return count

    def _list(self, key: str, size_key: str) -> list[str]:
        size = self._number(size_key)
        words = self._field(key) if size else self._words.get(key, [])
        if len(words) != size:
            raise self.source.error(
                self._line[key],
                f"{key} has {counted(len(words), 'item')}, but {size_key} declares {size:,}; "
                "correct one, and see that no name holds a space",
            )
        return words

    def _names(self, key: str, size_key: str) -> list[str]:
        names = self._list(key, size_key) if key in self._words else []
        self.source.check_distinct(self._line.get(key), names)
        return names

    def _numbers(self, key: str, size_key: str, *, signed: bool = False) -> list[int]:
        line, what = self._line.setdefault(key, self.end), f"each of {key}"
        return [
            self.source.integer(line, word, what, signed=signed)
            for word in self._list(key, size_key)
        ]

    def _indices(self, key: str) -> list[int]:
        indices = self._numbers(key, ".nsuppvars")
        if len(set(indices)) < len(indices) or max(indices, default=-1) >= self._number(".nvars"):
            raise self.source.error(
                self._line[key], f"{key} must be distinct numbers below .nvars; correct them"
            )
        return indices
