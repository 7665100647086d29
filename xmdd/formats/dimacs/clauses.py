"""The header and the clauses of a CNF file."""

from xmdd.errors import LimitError
from xmdd.formats.foreign import QUANTIFIED, WEIGHTED
from xmdd.formats.source import Source
from xmdd.model.names import counted, quoted
from xmdd.netlist.graph import NetlistBuilder


class Clauses:
    """The clauses read so far. A clause ends at a 0, wherever the lines end."""

    def __init__(self, source: Source, line: int, header: str) -> None:
        words = header.lower().split()
        if words[:2] == ["p", "wcnf"] or words[0] == "h":
            raise source.error(line, WEIGHTED)
        if words[:2] == ["p", "pcnf"]:  # It may add the number of marked variables.
            words = ["p", "cnf", *words[2:4]]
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
        self._known: dict[str, int] = {}
        """The literal of each word that was met before."""

    def add_line(self, line: int, text: str) -> None:
        """Take a line of literals."""
        for word in text.split():
            if literal := self._known.get(word):
                self.literals.append(literal)
                continue
            if word in ("a", "e"):
                raise self.source.error(line, QUANTIFIED)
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
                self._known[word] = self.literals[-1]
            elif self.literals or self.is_xor or len(self.finished) < self.declared:
                self._end_clause(line)
        if len(self.literals) > self.source.limits.signals:
            what = f"{self.source.place(line)}: this clause has too many literals"
            raise LimitError(self.source.limits.refusal("signals", what))

    def conjunction(self, line: int) -> int:
        """The AND of all the clauses, once the file has ended on this line."""
        if self.literals or self.is_xor:
            raise self.source.error(
                line, "the last clause does not end in 0; the file is cut short, or needs that 0"
            )
        self.source.check_count(line, len(self.finished), self.declared, "clause")
        return self.netlist.all_of(self.finished)

    def _end_clause(self, line: int) -> None:
        combine = self.netlist.parity_of if self.is_xor else self.netlist.any_of
        self.finished.append(combine(self.literals))
        if self.is_xor:
            self.xors += 1
            self.source.check(line, "signals", len(self.finished), "clause")
        self.literals, self.is_xor = [], False
        # Some writers leave the XOR clauses out of the header's count.
        if len(self.finished) - self.xors > self.declared:
            raise self.source.error(
                line,
                f"the header declares {counted(self.declared, 'clause')}, but this is one more; "
                "correct the header",
            )
