"""DIMACS CNF, with XOR clauses and with names in comments."""

import re
from collections import Counter

from xmdd.formats.source import Source
from xmdd.formats.wiring import model_of
from xmdd.model import Model
from xmdd.model.names import completed, counted, default_outputs, quoted
from xmdd.netlist.graph import NetlistBuilder

# Feature-model tools mark an auxiliary variable with a "$" after its number.
_NAME = r"[cC]\s+([0-9]{1,9})\$?\s+(.+)"


def read(source: Source) -> Model:
    """The model in a CNF file: the conjunction of its clauses."""
    comments: list[tuple[int, str]] = []
    clauses: _Clauses | None = None
    number = 0
    for number, line in source.lines():
        first = line[0].lower()
        if first == "c":
            if match := re.fullmatch(_NAME, line):
                comments.append((int(match[1]), " ".join(match[2].split())))
        elif first == "%":
            break
        elif clauses is None:
            clauses = _Clauses(source, number, line)
        else:
            clauses.add_line(number, line)
    if clauses is None:
        raise source.error(number, "the file has no line 'p cnf VARIABLES CLAUSES'; add one")
    root = clauses.conjunction(number)
    inputs = _names(comments, clauses.netlist.width)
    return model_of(source, clauses.netlist, inputs, default_outputs(1, inputs), [root])


class _Clauses:
    """The clauses read so far. A clause ends at a 0, wherever the lines end."""

    def __init__(self, source: Source, line: int, header: str) -> None:
        words = header.lower().split()
        if len(words) != 4 or words[:2] not in (["p", "cnf"], ["p", "xnf"]):
            raise source.error(line, f"expected 'p cnf VARIABLES CLAUSES', not {quoted(header)}")
        width = source.integer(line, words[2], "the number of variables")
        self.declared = source.integer(line, words[3], "the number of clauses")
        source.check(line, "variables", width, "variable")
        source.check(line, "signals", self.declared, "clause")
        self.source, self.netlist = source, NetlistBuilder(width)
        self.finished: list[int] = []
        self.xors = 0
        self.literals: list[int] = []
        self.is_xor = False

    def add_line(self, line: int, text: str) -> None:
        for word in text.split():
            if word[0] in "xX" and not self.literals and not self.is_xor:
                self.is_xor, word = True, word[1:]
                if not word:
                    continue
            value = self.source.integer(line, word, "a literal", signed=True)
            if abs(value) > self.netlist.width:
                raise self.source.error(
                    line,
                    f"this clause uses variable {abs(value)}, but the header declares only "
                    f"{self.netlist.width:,}; correct one",
                )
            if value:
                self.literals.append(self.netlist.input(abs(value) - 1) ^ (value < 0))
            elif self.literals or self.is_xor or len(self.finished) < self.declared:
                self._end_clause(line)

    def conjunction(self, line: int) -> int:
        if self.literals or self.is_xor:
            raise self.source.error(
                line, "the last clause does not end in 0; the file is cut short, or needs that 0"
            )
        if len(self.finished) < self.declared:
            raise self.source.cut_short(line, len(self.finished), self.declared, "clause")
        return self.netlist.all_of(self.finished)

    def _end_clause(self, line: int) -> None:
        combine = self.netlist.parity_of if self.is_xor else self.netlist.any_of
        self.finished.append(combine(self.literals))
        self.xors += self.is_xor
        self.literals, self.is_xor = [], False
        # Some writers leave the XOR clauses out of the header's count.
        if len(self.finished) - self.xors > self.declared:
            raise self.source.error(
                line,
                f"the header declares {counted(self.declared, 'clause')}, but this is one more; "
                "correct the header",
            )


def _names(comments: list[tuple[int, str]], width: int) -> tuple[str, ...]:
    """Names from comments such as `c 12 Engine`; the other variables are x1, x2 and so on.

    Prose can start with a number too, so a name of several words counts only if every variable
    has one, and a name that two variables share gets the number added.
    """
    given = {variable: name for variable, name in comments if 1 <= variable <= width}
    given |= {v: name for v, name in comments if v in given and " " not in name}
    if len(given) < width:
        given = {variable: name for variable, name in given.items() if " " not in name}
    uses = Counter(given.values())
    variables = range(1, width + 1)
    names = [given[v] if v in given and uses[given[v]] == 1 else None for v in variables]
    return completed(names, [f"{given[v]}_{v}" if v in given else f"x{v}" for v in variables])
