"""DIMACS CNF, with XOR clauses, names in comments, and what model counters add."""

import re

from xmdd.formats.dimacs.clauses import Clauses
from xmdd.formats.dimacs.names import NameComments
from xmdd.formats.dimacs.projection import projected
from xmdd.formats.source import Lines, Source
from xmdd.formats.wiring import model_of
from xmdd.model import Model
from xmdd.model.names import counted, default_outputs, quoted

_match_marks = re.compile(r"(?i)(?:c\s*ind|c\s+p\s+show|vp)((?:\s+[0-9]++)++)").fullmatch
"""The variables that count: samplers write `c ind`, and the counting competitions the others."""
_match_weight = re.compile(r"(?i)w\s+-?[0-9]+\s+[-+]?[0-9.][-+0-9.e/]*(\s+0)?").fullmatch


def read(source: Source) -> Model:
    """The model in a CNF file: the conjunction of its clauses."""
    names = NameComments()
    marks: dict[int, int] = {}
    """The line that marks each variable. The 0 that ends a list is among them."""
    clauses: Clauses | None = None
    lines, number = source.lines(), 0
    for number, line in lines:
        if clauses is not None and line[0] in "-123456789":
            clauses.add_line(number, line)
        elif marked := _match_marks(line):
            marks |= dict.fromkeys(source.integers(number, marked[1].split(), "a variable"), number)
            source.check(number, "variables", len(marks) - 1, "variable")
        elif line[0] in "cC":
            names.add_comment(line, source.limits.variables)
        elif line[0] == "%":
            _check_nothing_follows(source, lines)
        elif clauses is None:
            clauses = Clauses(source, number, line)
        elif not _match_weight(line):
            clauses.add_line(number, line)
    if clauses is None:
        raise source.error(number, "the file has no line 'p cnf VARIABLES CLAUSES'; add one")
    root = clauses.conjunction(number)
    inputs = names.of_variables(clauses.netlist.width)
    model = model_of(source, clauses.netlist, inputs, default_outputs(1, inputs), [root])
    return _heeding_marks(source, model, marks)


def _check_nothing_follows(source: Source, lines: Lines) -> None:
    """SATLIB ends its files with % and 0, and solvers stop reading there."""
    for number, line in lines:
        if re.match(r"(?i)x?\s*[-+]?0*[1-9]|p\s|c\s*ind\s|c\s+p\s+show\s", line):
            fault = f"{quoted(line)} stands after the % that ends the clauses"
            raise source.error(number, f"{fault}; remove the one or the other")


def _heeding_marks(source: Source, model: Model, marks: dict[int, int]) -> Model:
    width, kept = len(model.inputs), sorted(marks.keys() - {0})
    if source.project and not marks:
        fault = "the file marks no variables to project onto"
        raise source.error(None, f"{fault}; list them in a line such as 'c p show 1 2 0'")
    if not marks or kept == list(range(1, width + 1)):
        return model
    if not source.project:
        source.warn(
            min(marks.values()),
            f"the file marks {counted(len(kept), 'variable')} of {width:,} as those that count, "
            "but all are read as inputs; to keep the marked ones, pass --project, or project=True",
        )
        return model
    if kept and kept[-1] > width:
        fault = f"this marks variable {kept[-1]}, but the header declares only {width:,}"
        raise source.error(marks[kept[-1]], f"{fault}; correct one")
    return projected(model, [variable - 1 for variable in kept])
