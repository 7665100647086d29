"""The Boolean objects of SymPy, pyeda and PySAT, known by their types' names and never imported."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from xmdd.bdd import FALSE, TRUE
from xmdd.errors import InputError
from xmdd.formats.expression.operators import FUNCTIONS, NOT
from xmdd.formats.wiring import Logic
from xmdd.limits import Limits
from xmdd.model.names import counted, natural_order, quoted
from xmdd.netlist.graph import NetlistBuilder

_PYEDA_NAMES = {"impl": "implies", "eq": "equal"}


class _Variable(NamedTuple):
    name: str
    identity: Hashable = None
    """What tells apart two variables that print alike."""


class _Compound(NamedTuple):
    logic: Logic
    operands: Sequence[Any] = ()


def library_of(value: object) -> str | None:
    """The library that a value comes from, if it is one of the three; a bool counts as SymPy's."""
    if isinstance(value, bool):
        return "sympy"
    packages = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    library = next((package for package in packages if package in _READERS), None)
    # pyeda's arrays are lists of outputs.
    return None if type(value).__name__ == "farray" else library


class Symbolic:
    """An object's graph as a list of steps, operands first. Shared parts are visited once."""

    output = None

    def __init__(self, root: Any, limits: Limits) -> None:
        self._steps: list[str | tuple[Logic, list[int]]] = []
        self._variables: dict[str, Hashable] = {}
        read = partial(_part, _READERS[library_of(root) or ""], limits)
        # Each object is kept beside its step, so that its address is not used again.
        done: dict[int, tuple[int, Any]] = {}
        stack = [(root, read(root))]
        while stack:
            item, part = stack[-1]
            operands = part.operands if isinstance(part, _Compound) else ()
            if waiting := [each for each in operands if _key(each) not in done]:
                stack += [(each, read(each)) for each in waiting]
                continue
            stack.pop()
            if _key(item) not in done:
                done[_key(item)] = len(self._steps), item
                self._add(part, [done[_key(each)][0] for each in operands])
                limits.check("signals", len(done), "the expression has too many parts")
        self.names = tuple(natural_order(self._variables))
        """These libraries keep no written order, so it is the natural one."""

    def build(self, netlist: NetlistBuilder, literals: Mapping[str, int]) -> int:
        """Add the gates to `netlist`, and return the literal of the result."""
        values: list[int] = []
        for step in self._steps:
            if not isinstance(step, str):
                values.append(step[0](netlist, [values[place] for place in step[1]]))
            elif step in literals:
                values.append(literals[step])
            else:
                raise InputError(f"the variable {quoted(step)} is not in inputs; add it")
        return values[-1]

    def _add(self, part: _Variable | _Compound, operands: list[int]) -> None:
        if isinstance(part, _Compound):
            self._steps.append((part.logic, operands))
        elif self._variables.setdefault(part.name, part.identity) == part.identity:
            self._steps.append(part.name)
        else:
            raise InputError(f"two variables are named {quoted(part.name)}; rename one")


def _key(item: Any) -> int:
    """pyeda wraps a node anew each time that it is asked for."""
    return int(item.node.id()) if hasattr(item, "ASTOP") else id(item)


def _part(
    read: Callable[[Any, Limits], _Variable | _Compound], limits: Limits, item: Any
) -> _Variable | _Compound:
    if isinstance(item, _Variable):
        return item
    return _constant(item) if isinstance(item, bool) else read(item, limits)


def _constant(value: object) -> _Compound:
    return _Compound(lambda *_: TRUE if value else FALSE)


def _function(name: str, operands: Iterable[Any], advice: str) -> _Compound:
    if name.lower() not in FUNCTIONS:
        raise InputError(f"{name} is no Boolean gate or variable; {advice}")
    return _Compound(FUNCTIONS[name.lower()].logic, list(operands))


def _of_sympy(item: Any, _: Limits) -> _Variable | _Compound:
    kind = type(item).__name__
    if getattr(item, "is_Symbol", False) or kind == "Indexed":
        return _Variable(str(item), item)
    if kind in ("BooleanTrue", "BooleanFalse", "One", "Zero"):
        return _constant(item)
    advice = "use And, Or, Not, Xor and the like on symbols, or from_program for arithmetic"
    return _function(kind, getattr(item, "args", ()), advice)


def _of_pyeda(item: Any, _: Limits) -> _Variable | _Compound:
    kind = type(item).__name__
    if not hasattr(item, "ASTOP"):
        raise InputError(
            f"a {kind} of pyeda is no expression; convert it with bdd2expr or truthtable2expr"
        )
    if kind == "Variable":
        return _Variable(str(item))
    if kind == "Complement":
        return _Compound(NOT.logic, [~item])
    if item.is_zero() or item.is_one():
        return _constant(item.is_one())
    return _function(_PYEDA_NAMES.get(item.ASTOP, item.ASTOP), item.xs, "simplify it first")


def _of_pysat(item: Any, limits: Limits) -> _Variable | _Compound:
    if hasattr(item, "soft"):
        raise InputError("a WCNF is an optimisation problem; pass CNF(from_clauses=wcnf.hard)")
    if hasattr(item, "nv"):
        return _of_clauses(item, limits)
    kind = type(item).__name__
    if kind == "Atom":
        name = item.name if item.object is None else item.object
        if isinstance(name, bool):
            return _constant(name)
        return _Variable(f"x{name}" if isinstance(name, int) else str(name))
    fields = {"Neg": "subformula", "Implies": "left right", "ITE": "cond cons1 cons2"}.get(kind, "")
    operands = [getattr(item, each) for each in fields.split()] or getattr(item, "subformulas", [])
    return _function("not" if kind == "Neg" else kind, operands, "pass a CNF or a Formula")


def _of_clauses(cnf: Any, limits: Limits) -> _Compound:
    """A CNF over x1, x2, ..., with the cardinality constraints of a CNFPlus."""
    bounds = getattr(cnf, "atmosts", [])
    groups = [*cnf.clauses, *(bound[0] for bound in bounds)]
    if not all(isinstance(each, int) and each for group in groups for each in group):
        raise InputError("each literal of a CNF is an int other than 0; convert or remove the rest")
    width = max(cnf.nv, max((abs(each) for group in groups for each in group), default=0))
    limits.check("variables", width, f"the CNF has {counted(width, 'variable')}")
    size = len(cnf.clauses) + sum(len(bound[0]) * max(bound[1], 0) for bound in bounds)
    limits.check("signals", size, f"the CNF needs {counted(size, 'gate')}")

    def logic(netlist: NetlistBuilder, inputs: list[int]) -> int:
        def literals(group: Iterable[int]) -> list[int]:
            return [inputs[abs(each) - 1] ^ (each < 0) for each in group]

        clauses = [netlist.any_of(literals(clause)) for clause in cnf.clauses]
        clauses += [_at_most(netlist, literals(group), *rest) for group, *rest in bounds]
        return netlist.all_of(clauses)

    return _Compound(logic, [_Variable(f"x{number}") for number in range(1, width + 1)])


def _at_most(
    netlist: NetlistBuilder, literals: list[int], bound: int, weights: Sequence[int] = ()
) -> int:
    """Whether the true literals weigh at most `bound`, by a count in unary."""
    if any(weight < 0 for weight in weights):
        raise InputError("a weight of the CNFPlus is negative; complement its literal instead")
    reaches = [TRUE, *[FALSE] * (bound + 1)]
    for literal, weight in zip(literals, weights or [1] * len(literals), strict=True):
        reaches = [
            netlist.any_of([before, netlist.both(literal, reaches[max(total - weight, 0)])])
            for total, before in enumerate(reaches)
        ]
    return reaches[-1] ^ 1


_READERS = {"sympy": _of_sympy, "pyeda": _of_pyeda, "pysat": _of_pysat}
