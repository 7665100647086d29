"""What a call does: it is interpreted, or modelled, or run natively on plain values."""

import functools
import operator
from collections.abc import Callable
from functools import lru_cache
from inspect import CO_GENERATOR
from types import (
    BuiltinFunctionType,
    FunctionType,
    GeneratorType,
    MethodDescriptorType,
    MethodType,
    MethodWrapperType,
    ModuleType,
    WrapperDescriptorType,
)
from typing import Any

from xmdd.errors import XmddError
from xmdd.frontend.programs.interpreted import builtins, protocols
from xmdd.frontend.programs.modelled import caches, natives, objects, table, words
from xmdd.frontend.programs.modelled.iteration import is_lazy
from xmdd.frontend.programs.modelled.operators import NEEDS_FLOAT
from xmdd.frontend.programs.modelled.plain import depends
from xmdd.frontend.programs.tracing.contents import c_word, is_python_class
from xmdd.frontend.programs.tracing.intrinsics import class_attribute, type_of
from xmdd.frontend.programs.tracing.origins import Origin, origin_of
from xmdd.frontend.programs.tracing.signals import Enter, Invoke, Raised, natively
from xmdd.frontend.programs.tracing.symbols import NULL, Generator, Proxy, is_numpy, numpy_word
from xmdd.frontend.programs.tracing.trace import current

_DESCRIPTORS = (MethodDescriptorType, WrapperDescriptorType)
_NAMED = (type, FunctionType, BuiltinFunctionType, *_DESCRIPTORS)
_CACHE = type(functools.cache(len))
_PLACEHOLDER = getattr(functools, "Placeholder", NULL)
_MAKE_FLOATS = (
    "float",
    "complex",
    "math.",
    "cmath.",
    "int.__float__",
    "int.__truediv",
    "int.__rtruediv",
)


def call(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    """The result of a call, or else the `Invoke`, `Enter` or `Resume` that leads to it."""
    kind = type(function)
    if kind is FunctionType:
        origin = origin_of(function.__code__)
        if origin is Origin.MODEL:
            return function(*arguments, **keywords)
        if origin is Origin.LIBRARY:
            return _library_call(function, arguments, keywords)
        return Enter(function, arguments, keywords)
    if kind is MethodType:
        return Invoke(function.__func__, (function.__self__, *arguments), keywords)
    if issubclass(kind, (BuiltinFunctionType, MethodWrapperType)):
        owner = function.__self__
        is_method = owner is not None and not issubclass(type(owner), ModuleType | type)
        if is_method and (method := _unbound(type(owner), function.__name__)):
            return Invoke(method, (owner, *arguments), keywords)
    elif issubclass(kind, type):
        return _class_call(function, arguments, keywords)
    elif kind not in _DESCRIPTORS and (forward := _forwarded(function, arguments, keywords)):
        return forward
    return _named_call(function, arguments, keywords)


def _unbound(kind: type, name: str) -> Any:
    """The native method that a bound one came from, even if a subclass overrides it."""
    methods = (vars(base).get(name) for base in kind.__mro__)
    return next((each for each in methods if type(each) in _DESCRIPTORS), None)


def _forwarded(
    function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> Invoke | None:
    """The call that a callable object stands for, if it only passes its arguments on."""
    kind = type(function)
    if isinstance(function, Proxy) or class_attribute(kind, "__call__") is NULL:
        raise Raised(TypeError(f"{type_of(function).__name__!r} object is not callable"))
    if kind is functools.partial and not any(each is _PLACEHOLDER for each in function.args):
        return Invoke(function.func, (*function.args, *arguments), function.keywords | keywords)
    if kind is _CACHE:
        return Invoke(caches.cached, (function, *arguments), keywords)
    if kind is staticmethod:
        return Invoke(function.__func__, arguments, keywords)
    if kind is operator.itemgetter or kind is operator.attrgetter:
        getter = builtins.got_items if kind is operator.itemgetter else builtins.got_attributes
        return Invoke(getter, (function.__reduce__()[1], *arguments), keywords)
    if type(class_attribute(kind, "__call__")) is not WrapperDescriptorType:
        return Invoke(protocols.called, (function, "__call__", *arguments), keywords)
    return None


def _class_call(kind: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    hook = class_attribute(type(kind), "__call__")
    if type(hook) is FunctionType:
        return Invoke(hook, (kind, *arguments), keywords)
    return _instance(kind, *arguments, **keywords)


def _instance(kind: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """`type.__call__`."""
    if issubclass(kind, BaseException) and not is_python_class(kind):
        return objects.adopted(natively(kind, *arguments, **keywords))
    if numpy_word(kind) and depends(arguments):
        return _attempt(objects.numpy_integer(kind), kind, arguments, keywords)
    if c_word(kind):
        return _attempt(functools.partial(words.new_word, kind), kind, arguments, keywords)
    is_listed = name_of(kind) in table.ALWAYS or _library_of(kind) in table.NATIVE
    if is_python_class(kind) and not issubclass(kind, type) and not is_listed:
        return Invoke(protocols.constructed, (kind, *arguments), keywords)
    return _named_call(kind, arguments, keywords)


def _library_call(
    function: FunctionType, arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> Any:
    """An installed function runs natively where that is safe, which is quicker and surer."""
    name, library = name_of(function), _library_of(function)
    if name in table.ALWAYS or library in table.NATIVE or name == "collections.namedtuple":
        return _named_call(function, arguments, keywords)
    is_wanted = library in table.INTERPRETED or function.__code__.co_flags & CO_GENERATOR
    if not is_wanted and current().position.is_alone():
        survey = natives.Survey([function, *arguments, *keywords.values()], reads_globals=True)
        if survey.is_plain:
            return natives.run(function, arguments, keywords, is_confined=False)
    return Enter(function, arguments, keywords)


def _named_call(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    name = name_of(function)
    if name in table.ITEM_BY_ITEM and len(arguments) == 2 and is_lazy(arguments[1]):
        interpreted, first = table.ITEM_BY_ITEM[name]
        return Invoke(interpreted, (first, *arguments), keywords)
    if name in table.CONSUMERS:
        for place in range(len(arguments))[table.CONSUMERS[name]]:
            if is_lazy(arguments[place]):
                return Invoke(protocols.with_list, (function, place, *arguments), keywords)
    if name == "type.__call__":
        return _instance(*arguments, **keywords)
    if name.endswith((".__new__", ".__init__")) and _is_of_exception(function):
        # An exception only keeps its arguments.
        result = natively(function, *arguments, **keywords)
        return result if result is None else objects.adopted(result)
    model = table.ALWAYS.get(name)
    if model is None and name in table.ON_SYMBOLS and depends([*arguments, *keywords.values()]):
        model = table.ON_SYMBOLS[name]
    return _attempt(model, function, arguments, keywords)


def _attempt(
    model: Callable[..., Any] | None,
    function: Any,
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
) -> Any:
    """A model's result, or if it does not cover the arguments, that of the real function."""
    if model is not None and _takes(function, arguments):
        try:
            return model(*arguments, **keywords)
        except XmddError:
            raise
        except Exception:
            pass  # Whatever went wrong, the real function knows what Python does.
    name = name_of(function)
    is_confined = name in table.CONFINED or name.partition(".")[0] in table.CONFINED
    need = (
        NEEDS_FLOAT
        if name.startswith(_MAKE_FLOATS)
        else f"`{name}` is not modelled here, so it needs plain values"
    )
    is_confined = is_confined and not name.startswith(table.UNCONFINED)
    return natives.run(function, arguments, keywords, is_confined=is_confined, need=need)


def _takes(function: Any, arguments: tuple[Any, ...]) -> bool:
    """Whether a method's first argument is of its class, as Python checks before all else."""
    if type(function) not in _DESCRIPTORS:
        return True
    if not arguments:
        return False
    first, owner = arguments[0], function.__objclass__
    if isinstance(first, Proxy):
        kinds = getattr(first, "kinds", None) if owner is int else None
        if isinstance(kinds, dict) and kinds.keys() <= {int, bool}:
            return True
        return (owner is GeneratorType and type(first) is Generator) or issubclass(
            type_of(first), owner
        )
    return issubclass(type(first), owner)


def _is_of_exception(method: Any) -> bool:
    owner = getattr(method, "__objclass__", None) or getattr(method, "__self__", None)
    return isinstance(owner, type) and issubclass(owner, BaseException)


def name_of(function: Any) -> str:
    """The name under which the table would list a function."""
    # To hash any other callable could run the user's code.
    return _name(function) if type(function) in _NAMED else _name.__wrapped__(function)


@lru_cache(maxsize=1024)
def _name(function: Any) -> str:
    owner = getattr(function, "__objclass__", None) or getattr(function, "__self__", None)
    name = getattr(function, "__name__", None)
    if not isinstance(name, str):
        return f"{name_of(type(function))}.__call__"
    if isinstance(owner, type):
        return f"{name_of(owner)}.{name}"
    library = _library_of(function)
    if type(function) is FunctionType:
        name = function.__qualname__
    name = name if name.endswith("__") else name.lstrip("_")
    return name if library == "builtins" else f"{library}.{name}"


def _library_of(function: Any) -> str:
    """The package that a function or a class comes from, without the `_` of a native half."""
    module = getattr(function, "__module__", None)
    if type(function) is FunctionType:
        module = function.__globals__.get("__name__")
    if module is None and is_numpy(type(function)):
        module = "numpy"
    if not isinstance(module, str):
        return "?"
    return (
        "numpy.random"
        if module.startswith("numpy.random")
        else module.partition(".")[0].lstrip("_")
    )
