"""Espresso's PLA format, of types f, fd, fr, fdr and esop."""

import re
from itertools import accumulate

from xmdd.errors import InputError
from xmdd.formats.cubes import PlaRow, model_of_cubes
from xmdd.formats.source import Source
from xmdd.model import Model
from xmdd.model.names import counted, default_inputs, default_outputs, listed, quoted

_TYPES = ("f", "fd", "fr", "fdr", "esop")
# Each keyword's limit, and what it counts.
_COUNTS = {".i": ("variables", "input"), ".o": ("outputs", "output"), ".p": ("signals", "cube")}
_INPUT_SYNONYMS = str.maketrans("2xX", "---")
_OUTPUT_SYNONYMS = str.maketrans("234xX", "-01--")
_MULTIPLE_VALUED = (".mv", ".label", ".symbolic", ".symbolic-output", ".kiss")
# Advice to a minimiser, and titles, which do not change the function.
_IGNORED = (".phase", ".pair", ".model", ".name")


def read(source: Source) -> Model:
    """The model in a PLA file: each output is 1 on its on-set alone."""
    source.count_first("signals", "line", b"\n")
    table = _Table(source)
    lines = source.lines(comment="#")
    number = 0
    for number, line in lines:
        if _is_end(line):
            break
        if line.startswith("."):
            table.add_keyword(number, line)
        elif table.counts or _is_signs(line):  # A title may stand above the first count.
            table.add_signs(number, line)
    else:
        table.check_not_cut_short(number)
    for later, line in lines:
        if _is_signs(line) or (line.startswith(".") and not _is_end(line)):
            raise source.error(later, "the table goes on after .e; keep one table in each file")
    return table.model(number)


def _is_end(line: str) -> bool:
    return line.split(maxsplit=1)[0].lower() in (".e", ".end")


def _is_signs(line: str) -> bool:
    return not line.strip("01234-~| \t")


def _warn_of_phases(source: Source, outputs: tuple[str, ...]) -> None:
    """Espresso says, in what looks like a comment, which outputs it has complemented."""
    if found := re.search(rb"(?i)#[ \t]*\.phase[ \t]+([01]+)", source.data):
        phases = zip(outputs, found[1].decode(), strict=False)
        if flipped := [name for name, phase in phases if phase == "0"]:
            source.warn(
                source.data.count(b"\n", 0, found.start()) + 1,
                f"by #.phase, the cubes give the complement of {listed(flipped)}, and they are "
                "read as written; for the original function, minimise it again without .phase, "
                "-epos or -Dopo",
            )


class _Table:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.counts: dict[str, int] = {}
        self.names: dict[str, tuple[int, list[str]]] = {}
        self.open_list = ""
        """The keyword whose names may go on over the next line."""
        self.is_continued = False
        self.type = "esop" if source.suffix == ".esop" else "fd"
        self.cubes: list[PlaRow] = []
        self.partial: list[tuple[int, str]] = []
        """The lines of a cube that is not yet whole."""
        self.signs = ""

    def add_keyword(self, line: int, text: str) -> None:
        source = self.source
        self._check_no_partial_cube()
        keyword, *words = text.removesuffix("\\").split()
        keyword, self.open_list = keyword.lower(), ""
        self.is_continued = text.endswith("\\")
        keyword = ".ob" if keyword == ".olb" else keyword
        if keyword in self.counts or keyword in self.names:
            raise source.error(line, f"{keyword} stands twice; remove one")
        if keyword in _COUNTS:
            self._set_count(line, keyword, " ".join(words))
        elif keyword == ".mv" and len(words) == 3 and not self.counts:
            # With one variable that is not binary, that one is the output part.
            self._set_count(line, ".i", words[1])
            self._set_count(line, ".o", words[2])
        elif keyword in (".ilb", ".ob"):
            self.names[keyword], self.open_list = (line, words), keyword
        elif keyword == ".type":
            self.type = " ".join(words).lower()
            if self.type not in _TYPES:
                fault = f"the type {quoted(self.type)} gives no on-set; use {', '.join(_TYPES)}"
                raise source.error(line, fault)
        elif keyword in _MULTIPLE_VALUED:
            fault = f"{keyword} is for multiple-valued logic; encode it in binary, with .i and .o"
            raise source.error(line, fault)
        elif keyword not in _IGNORED:
            raise source.error(line, f"{quoted(keyword)} is no PLA keyword; correct or remove it")

    def add_signs(self, line: int, text: str) -> None:
        """Take a line that is a cube, part of one, or more of a list of names."""
        width, outputs = self._size(".i", line), self._size(".o", line)
        if self.open_list:
            names = self.names[self.open_list][1]
            is_short = len(names) < (width if self.open_list == ".ilb" else outputs)
            if is_short and (self.is_continued or not self._starts_cube(text)):
                names += text.removesuffix("\\").split()
                self.is_continued = text.endswith("\\")
                return
            self.open_list = ""
        self.partial.append((line, text))
        self.signs += "".join(text.replace("|", " ").split())
        if len(self.signs) > width + outputs:
            raise self._wrong_width()
        if len(self.signs) == width + outputs:
            self._end_cube(width)

    def check_not_cut_short(self, line: int) -> None:
        """A file may leave out .e, but with no cube either it has most likely lost its end."""
        if ".o" in self.counts and not (self.cubes or self.partial or ".p" in self.counts):
            fault = "the file ends before its first cube; if it is whole, end it with .e"
            raise self.source.error(line, fault)

    def model(self, line: int) -> Model:
        source = self.source
        self._check_no_partial_cube()
        width, count = self._size(".i", line), self._size(".o", line)
        source.check_count(line, len(self.cubes), self.counts.get(".p", 0), "cube")
        inputs = self._labels(".ilb", ".i") or default_inputs(width)
        source.check_distinct(self.names.get(".ilb", (None,))[0], inputs)
        outputs = self._labels(".ob", ".o") or default_outputs(count, inputs)
        _warn_of_phases(source, outputs)
        return model_of_cubes(source, self.cubes, self.type, inputs, outputs)

    def _starts_cube(self, text: str) -> bool:
        """Names such as x2 are made of a cube's signs too, but seldom have its shape."""
        ends = list(accumulate(map(len, text.replace("|", " ").split())))
        width, size = self.counts[".i"], self.counts[".i"] + self.counts[".o"]
        has_shape = ends[-1:] == [size] and (width in ends or len(ends) == 1)
        return _is_signs(text) or (has_shape and _is_signs(text.lower().replace("x", "-")))

    def _set_count(self, line: int, keyword: str, word: str) -> None:
        limit, noun = _COUNTS[keyword]
        self.counts[keyword] = self.source.integer(line, word, f"the number of {noun}s")
        self.source.check(line, limit, self.counts[keyword], noun)

    def _size(self, keyword: str, line: int) -> int:
        if keyword not in self.counts:
            raise self.source.error(line, f"{keyword} is missing; declare it before the first cube")
        return self.counts[keyword]

    def _labels(self, keyword: str, size: str) -> tuple[str, ...]:
        line, names = self.names.get(keyword, (0, []))
        if keyword == ".ob" and 0 < len(names) < self.counts[size]:
            # Some of espresso's own examples do this, and no cube depends on it.
            self.source.warn(line, "the outputs that .ob leaves out are named by their numbers")
            names = [*names, *map(str, range(len(names), self.counts[size]))]
        if names and len(names) != self.counts[size]:
            raise self.source.error(
                line,
                f"{keyword} has {counted(len(names), 'name')}, but {size} declares "
                f"{self.counts[size]:,}; correct one",
            )
        return tuple(names)

    def _end_cube(self, width: int) -> None:
        # Short cubes could add up to a whole one, and a sign could slip from inputs to outputs.
        pieces = [text.replace("|", " ").split() for _, text in self.partial]
        is_split = [len(words) > 1 for words in pieces]
        ends = set(accumulate(len(word) for words in pieces for word in words))
        if any(is_split) and width and width not in ends:
            raise self._wrong_width()
        if len(pieces) > 1 and all(len(words) == 2 for words in pieces):
            raise self._wrong_width()
        pattern = self.signs[:width].translate(_INPUT_SYNONYMS)
        values = self.signs[width:].translate(_OUTPUT_SYNONYMS)
        if stray := pattern.strip("01-") or values.strip("01-~"):
            raise self.source.error(
                self.partial[0][0],
                f"{quoted(stray[0])} cannot stand here; a cube holds 0, 1 or - for each input, "
                "and 0, 1, - or ~ for each output",
            )
        self.cubes.append(PlaRow(self.partial[0][0], pattern, values))
        self.source.check(self.partial[0][0], "signals", len(self.cubes), "cube")
        self.partial, self.signs = [], ""

    def _check_no_partial_cube(self) -> None:
        if self.partial:
            raise self._wrong_width()

    def _wrong_width(self) -> InputError:
        line, text = self.partial[0]
        width, outputs = self.counts[".i"], self.counts[".o"]
        words = text.replace("|", " ").split()
        if len(words) == 2 and len(words[0]) != width:
            fault = f"{counted(len(words[0]), 'input')}, but .i declares {width:,}"
        elif len(words) == 2:
            fault = f"{counted(len(words[1]), 'output')}, but .o declares {outputs:,}"
        else:
            signs = counted(sum(map(len, words)), "sign")
            fault = f"{signs} on its line, but .i and .o declare {width:,} and {outputs:,}"
        return self.source.error(line, f"this cube has {fault}; correct one")
