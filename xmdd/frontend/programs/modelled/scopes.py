"""Names, closures, definitions, imports and exceptions."""

import builtins
import sys
import typing
from collections.abc import Callable
from types import CellType, CodeType, FunctionType
from typing import Any, NoReturn

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.programs.interpreted import protocols
from xmdd.frontend.programs.modelled import mappings
from xmdd.frontend.programs.modelled.objects import adopted
from xmdd.frontend.programs.tracing.contents import cell_value, instance_dict, set_cell
from xmdd.frontend.programs.tracing.intrinsics import MISSING
from xmdd.frontend.programs.tracing.signals import (
    Enter,
    Invoke,
    Raised,
    Refusal,
    Unmodelled,
    natively,
)
from xmdd.frontend.programs.tracing.symbols import NULL, Partial, Proxy
from xmdd.frontend.programs.tracing.trace import current

READS_VARIABLES = ("dir", "eval", "exec", "locals", "vars")
"""A function that names one of these may read any of its variables, at any time."""
FUNCTION_PARTS = {1: "__defaults__", 2: "__kwdefaults__", 4: None, 8: "__closure__", 16: None}
"""What the compiler may hand to a new function, by its flag. Annotations are left out."""


def assigned(value: Any, error: type[Exception] = UnboundLocalError) -> Any:
    """A variable's value, where it has one."""
    if type(value) is Partial:
        current().fail_if(op.is_false(value.is_bound), error)
        return value.value
    if value is NULL:
        current().fail_if(1, error)
    return value


def load_global(name: str, function: Any) -> Any:
    value = function.__globals__.get(name, NULL)
    if value is NULL and (value := function.__builtins__.get(name, NULL)) is NULL:
        raise Raised(NameError(f"name {name!r} is not defined", name=name))
    return value


def store_global(name: str, value: Any, function: FunctionType) -> None:
    mappings.set_item(function.__globals__, name, value)


def delete_global(name: str, function: FunctionType) -> None:
    if name not in function.__globals__:
        raise Raised(NameError(f"name {name!r} is not defined", name=name))
    current().before_write(function.__globals__)
    del function.__globals__[name]


def load_name(name: str, namespace: dict[str, Any], outer: FunctionType | CellType) -> Any:
    """A name in the body of a class, which has its own names before those around it."""
    if name in namespace:
        return namespace[name]
    return load_cell(outer) if isinstance(outer, CellType) else load_global(name, outer)


def new_cell(value: Any) -> CellType:
    cell: CellType = current().memory.made(CellType() if value is NULL else CellType(value))
    return cell


def load_cell(cell: CellType) -> Any:
    value = cell_value(cell)
    if value is NULL or type(value) is Partial:
        # In the function that owns the variable, Python raises the subclass.
        function, variables, _ = current().position.frame()
        is_own = any(variables.get(name) is cell for name in function.__code__.co_cellvars)
        return assigned(value, UnboundLocalError if is_own else NameError)
    return value


def store_cell(value: Any, cell: CellType) -> None:
    current().before_write(cell)
    set_cell(cell, value)


def new_function(flags: int, *parts: Any) -> FunctionType:
    """A function from the parts that `flags` name, its code, and the function around it."""
    *given, code, outer = parts
    blanks = tuple(CellType() for _ in code.co_freevars)
    function: FunctionType = adopted(FunctionType(code, outer.__globals__, closure=blanks))
    for flag, part in zip((flag for flag in FUNCTION_PARTS if flag & flags), given, strict=True):
        function = with_part(flag, part, function)
    return function


def with_part(flag: int, part: Any, function: FunctionType) -> FunctionType:
    """A new function, once it has its defaults or its closure."""
    name = FUNCTION_PARTS[flag]
    if name == "__closure__":
        old, function = (
            function,
            adopted(FunctionType(function.__code__, function.__globals__, closure=part)),
        )
        function.__defaults__, function.__kwdefaults__ = old.__defaults__, old.__kwdefaults__
    elif name:
        setattr(function, name, part)
    return function


def type_variable(name: str, *_: Any) -> Any:
    """The `T` of `def f[T](x)`."""
    return typing.TypeVar(name)


def imported(name: str, level: int, names: Any, function: FunctionType) -> Any:
    """An import, which is the same on every path, and so may run on any."""
    return natively(builtins.__import__, name, function.__globals__, None, names, level)


def throw(error: Any = MISSING, cause: Any = MISSING) -> Invoke:
    """A `raise` statement."""
    if error is MISSING:
        raise Raised(
            current().position.frame()[2] or RuntimeError("No active exception to reraise")
        )
    if isinstance(error, type) and issubclass(error, BaseException):
        return Invoke(protocols.then, (error, lambda made: throw(made, cause)))
    if isinstance(error, Proxy) or not isinstance(error, BaseException):
        raise Raised(TypeError("exceptions must derive from BaseException"))
    if cause is not MISSING:
        natively(setattr, error, "__cause__", cause() if isinstance(cause, type) else cause)
    raise Raised(error)


def throw_again(error: BaseException) -> NoReturn:
    raise Raised(error)


def is_caught_by(error: BaseException, kinds: Any) -> bool:
    """Whether an `except` clause takes an exception."""
    classes = kinds if type(kinds) is tuple else (kinds,)
    if not all(isinstance(each, type) and issubclass(each, BaseException) for each in classes):
        raise Raised(
            TypeError("catching classes that do not inherit from BaseException is not allowed")
        )
    return any(each in type(error).__mro__ for each in classes)


def _variables(name: str) -> dict[str, Any]:
    """The caller's variables, for the built-in that has this name."""
    function, variables, _ = current().position.frame()
    code = function.__code__
    if name not in code.co_names:
        raise Refusal(f"`{name}` can see the variables only where it is called by that name")
    cells = {*code.co_cellvars, *code.co_freevars}
    values = {
        n: cell_value(v) if n in cells and type(v) is CellType else v for n, v in variables.items()
    }
    present = {
        name: value.value if type(value) is Partial else value
        for name, value in values.items()
        if value is not NULL and (type(value) is not Partial or current().decide(value.is_bound))
    }
    made: dict[str, Any] = current().memory.made(present)
    return made


def _super(*arguments: Any) -> Any:
    if not arguments:
        function, variables, _ = current().position.frame()
        if "__class__" not in variables or not function.__code__.co_argcount:
            raise Raised(RuntimeError("super(): no arguments"))
        name = function.__code__.co_varnames[0]
        first = (
            cell_value(variables[name])
            if name in function.__code__.co_cellvars
            else variables[name]
        )
        arguments = (cell_value(variables["__class__"]), first)
    if any(isinstance(each, Proxy) for each in arguments):
        raise Unmodelled
    return natively(super, *arguments)


def _evaluate(text: Any, scope: Any = None, names: Any = None, /) -> Enter:
    """The program's own call of `eval`. The text is interpreted, like the rest of the program."""
    if type(text) not in (str, CodeType):
        raise Refusal(_UNSEEN.format("`eval` of anything but a plain string"))
    code = natively(compile, text.lstrip(" \t"), "<string>", "eval") if type(text) is str else text
    if scope is None:
        scope, names = current().position.frame()[0].__globals__, names or _variables("eval")
    return Enter(FunctionType(code, scope), (), {}, scope if names is None else names)


def _unseen(name: str) -> Callable[..., NoReturn]:
    def refuse(*_: Any, **__: Any) -> NoReturn:
        raise Refusal(_UNSEEN.format(f"`{name}`"))

    return refuse


_UNSEEN = "{} is not modelled, since it would see the tracer's own frames; call a function instead"


def _execute(text: Any, scope: Any = None, *rest: Any, **keywords: Any) -> NoReturn:
    if scope is None:
        _unseen("exec")()
    raise Unmodelled


def _fields(value: Any = MISSING, /) -> Any:
    if value is MISSING:
        return _variables("vars")
    fields = None if isinstance(value, Proxy) else instance_dict(value)
    if fields is None:
        raise Unmodelled
    return fields


def _directory(value: Any = MISSING, /) -> Any:
    if value is not MISSING:
        raise Unmodelled
    return current().memory.made(sorted(_variables("dir")))


def _exception_info() -> tuple[Any, Any, None]:
    error = current().position.frame()[2]
    return error and type(error), error, None


def _print(*_: Any, file: Any = None, **__: Any) -> None:
    """What goes to the terminal cannot change a result, so it is left out."""
    if file is not None and file is not sys.stdout and file is not sys.stderr:
        raise Unmodelled


def _run_body(body: FunctionType, namespace: Any) -> Enter:
    return Enter(body, (), {}, namespace)


_LEVELS = ("critical", "debug", "error", "exception", "info", "log", "warning")

ALWAYS: dict[str, Callable[..., Any]] = {
    "__build_class__": lambda *arguments, **keywords: Invoke(
        protocols.built_class, (_run_body, *arguments), keywords
    ),
    "super": _super,
    "locals": lambda: _variables("locals"),
    "globals": lambda: current().position.frame()[0].__globals__,
    "vars": _fields,
    "dir": _directory,
    "eval": _evaluate,
    "exec": _execute,
    "sys.exc_info": _exception_info,
    "sys.exception": lambda: current().position.frame()[2],
    **{name: _unseen(name) for name in ("sys.getframe", "inspect.currentframe", "inspect.stack")},
    "print": _print,
    "warnings.warn": lambda *_, **__: None,
    **{
        f"logging.{owner}{level}": lambda *_, **__: None
        for owner in ("", "Logger.")
        for level in _LEVELS
    },
}
