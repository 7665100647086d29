"""Attributes, instances and types."""

import functools
import operator
import sys
from collections.abc import Callable
from types import (
    FunctionType,
    GeneratorType,
    MemberDescriptorType,
    SimpleNamespace,
    UnionType,
)
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import word_bounds
from xmdd.frontend.programs.interpreted import protocols
from xmdd.frontend.programs.modelled import integers, natives, text, words
from xmdd.frontend.programs.modelled.operators import by_special
from xmdd.frontend.programs.modelled.plain import plain, plain_index
from xmdd.frontend.programs.tracing.contents import (
    instance_dict,
    is_plain_class,
    is_python_class,
)
from xmdd.frontend.programs.tracing.intrinsics import (
    MISSING,
    bound,
    class_attribute,
    type_of,
)
from xmdd.frontend.programs.tracing.origins import is_users
from xmdd.frontend.programs.tracing.signals import (
    Invoke,
    Raised,
    Refusal,
    Unmodelled,
    natively,
)
from xmdd.frontend.programs.tracing.symbols import (
    NULL,
    BuiltinIterator,
    Proxy,
    Range,
    Symbol,
    boolean,
    is_integer,
    kinds_of,
    numpy_word,
    symbol,
)
from xmdd.frontend.programs.tracing.trace import current

Model = Callable[..., Any]

_OF_SHAPE = ("T", "dtype", "itemsize", "nbytes", "ndim", "shape", "size")
"""The attributes of a NumPy value that say nothing of its items."""


def get_attribute(value: Any, name: str) -> Any:
    """`value.name`."""
    if isinstance(value, Proxy):
        return _of_proxy(value, name)
    kind = type(value)
    if class_attribute(kind, "__getattr__") is not NULL:
        return Invoke(protocols.attribute_or_hook, (value, name))
    hook = class_attribute(kind, "__getattribute__")
    return Invoke(hook, (value, name)) if type(hook) is FunctionType else _found(value, name)


def _found(value: Any, name: str) -> Any:
    """What the built-in `__getattribute__` finds. Only a descriptor written in Python runs code."""
    kind = type(value)
    if kind is super and value.__self__ is not None and name != "__class__":
        instance, owner = value.__self__, value.__self_class__
        attribute = class_attribute(owner, name, after=value.__thisclass__)
        if attribute is not NULL:
            return bound(attribute, None if instance is owner else instance, owner)
    attribute = class_attribute(kind, name)
    is_own = name in (instance_dict(value) or ())
    if issubclass(kind, type):
        own = class_attribute(value, name)
        is_own = own is not NULL
        if is_own and _runs_code(own) and not _is_data(attribute):
            return bound(own, None, value)
    if _runs_code(attribute) and (_is_data(attribute) or not is_own):
        return bound(attribute, value, kind)
    if name == "value" and words.is_word(value):
        return words.get_value(value)
    if _may_share_memory(kind) and _is_data(attribute) and name not in _OF_SHAPE:
        return natives.run(getattr, (value, name), {}, is_confined=False)
    native = next(
        hook
        for base in kind.__mro__
        if type(hook := vars(base).get("__getattribute__")) is type(object.__getattribute__)
    )
    return natively(native, value, name)


def _may_share_memory(kind: type) -> bool:
    """Whether an instance's attributes can show cells that are hidden, as an array's do."""
    return any(base.__name__ in ("ndarray", "_CData") for base in kind.__mro__)


def _runs_code(attribute: Any) -> bool:
    kind = type(attribute)
    return issubclass(kind, property) or (
        is_python_class(kind) and type(class_attribute(kind, "__get__")) is FunctionType
    )


def _is_data(attribute: Any) -> bool:
    """Whether a class's attribute comes before the instance's own."""
    kind = type(attribute)
    return any(class_attribute(kind, name) is not NULL for name in ("__set__", "__delete__"))


def _of_proxy(value: Any, name: str) -> Any:
    if type(value) is Range and name in ("start", "stop", "step"):
        return getattr(value, name)
    is_pythons = type(value) is Symbol and kinds_of(value).keys() <= {int, bool}
    kind = int if is_pythons and not name.startswith("__") else type_of(value)
    if name == "__class__":
        return _type(value)
    if is_pythons and name in ("real", "numerator", "imag", "denominator"):
        return symbol(value.number) if name in ("real", "numerator") else getattr(0, name)
    if type(value) is Symbol and not is_pythons and name in _OF_SHAPE[1:]:
        return getattr(kind(0), name)
    attribute = class_attribute(kind, name)
    if attribute is NULL:
        raise Raised(AttributeError(f"{kind.__name__!r} object has no attribute {name!r}"))
    return bound(attribute, value, kind)


def _store(value: Any, name: str, item: Any = NULL) -> Any:
    """The built-in `__setattr__`, and without an item `__delattr__`."""
    trace, kind = current(), type(value)
    if type(name) is not str or isinstance(value, Proxy):
        raise Unmodelled
    attribute = class_attribute(kind, name)
    if name == "value" and item is not NULL and words.is_word(value):
        return words.set_value(value, item)
    method, given = ("__delete__", ()) if item is NULL else ("__set__", (item,))
    if _is_data(attribute):
        if type(attribute) is property and (
            function := attribute.fset if given else attribute.fdel
        ):
            return Invoke(function, (value, *given))
        if type(class_attribute(type(attribute), method)) is FunctionType:
            return by_special(attribute, method, value, *given)
        if type(attribute) is MemberDescriptorType and is_plain_class(kind):
            trace.before_write(value)
        elif (
            (not issubclass(kind, BaseException) and not trace.memory.is_private(value))
            or is_plain_class(kind)
            or _may_share_memory(kind)
        ):
            raise Unmodelled
        return natively(getattr(attribute, method), value, *given)
    if issubclass(kind, type) and is_python_class(value):
        trace.before_write(value)
        return natively(type.__setattr__ if given else type.__delattr__, value, name, *given)
    fields = instance_dict(value)
    if fields is None or (not given and name not in fields):
        raise Raised(AttributeError(f"{kind.__name__!r} object has no attribute {name!r}"))
    trace.before_write(fields)
    if given:
        fields[name] = item
    else:
        del fields[name]
    return None


def adopted(instance: Any) -> Any:
    """Note that an instance is new, with its `__dict__`, and return it."""
    memory = current().memory
    if class_attribute(type(instance), "__del__") is not NULL:
        raise Refusal("the time at which `__del__` runs is not modelled; use a method or `with`")
    if (fields := instance_dict(instance)) is not None:
        memory.made(fields)
    return memory.made(instance)


def _blank(base: Any) -> Model:
    """A `__new__` that leaves its arguments to `__init__`."""
    return lambda *arguments, **keywords: adopted(natively(base.__new__, *arguments, **keywords))


def _type(*arguments: Any, **keywords: Any) -> Any:
    if len(arguments) == 3:
        names = arguments[2].values()
        has_hooks = any(is_users(class_attribute(type(each), "__set_name__")) for each in names)
        if has_hooks or any(is_users(_hook_of(base)) for base in arguments[1]):
            raise Unmodelled
        return current().memory.made(natively(type, *arguments, **keywords))
    (value,) = arguments
    if type_of(value) is BuiltinIterator:
        raise Refusal(_ITERATOR_TYPES)
    return type_of(value)


def _hook_of(base: type) -> Any:
    return getattr(base.__init_subclass__, "__func__", None)


def _is_instance(value: Any, kinds: Any, /) -> Any:
    classes = _classes(kinds)
    if any(is_users(class_attribute(type(each), "__instancecheck__")) for each in classes):
        return Invoke(protocols.is_instance_by_hook, (value, classes))
    if not isinstance(value, Proxy):
        return natively(isinstance, value, kinds)
    cases = kinds_of(value) if type(value) is Symbol else {type_of(value): 1}
    if BuiltinIterator in cases and any(_is_iterator_type(each) for each in classes):
        raise Refusal(_ITERATOR_TYPES)
    return boolean(op.any_of(t for kind, t in cases.items() if natively(issubclass, kind, kinds)))


def _classes(kinds: Any) -> tuple[Any, ...]:
    if type(kinds) is tuple or type(kinds) is UnionType:
        parts = kinds if isinstance(kinds, tuple) else kinds.__args__
        return tuple(each for part in parts for each in _classes(part))
    return (kinds,)


def _is_iterator_type(kind: Any) -> bool:
    return type(kind) is type and kind is not GeneratorType and "__next__" in vars(kind)


_ITERATOR_TYPES = "the types of the built-in iterators are not modelled; test for `Iterator`"


def _identity(value: Any, /) -> int:
    trace = current()
    trace.require_own_identity(value)
    # A library asks for ids to find cycles, as `copy` does, and no number or string is in one.
    if isinstance(value, Proxy) and is_users(trace.position.frame()[0]):
        raise Refusal("the `id` of a value that depends on the inputs is not modelled; use ==")
    return id(value)


def _int(value: Any, /, base: Any = MISSING) -> Any:
    if type(value) is not Symbol and type_of(value) in (str, bytes):
        return text.parsed(value, 10 if base is MISSING else plain_index(base))
    if base is not MISSING:
        raise Unmodelled
    if is_integer(value):
        return symbol(integers.number(value))
    for name in ("__int__", "__index__"):
        if is_users(class_attribute(type(value), name)):
            return Invoke(protocols.index, (value, name))
    raise Unmodelled


def _index(value: Any, /) -> Any:
    if is_users(class_attribute(type(value), "__index__")):
        return Invoke(protocols.index, (value,))
    return symbol(integers.index(value))


def numpy_integer(kind: type) -> Model:
    """`numpy.uint8` or its like. A Python int must fit, and any other integer wraps around."""

    def make(value: Any, /) -> Any:
        word, number = numpy_word(kind), integers.number(value)
        if word and word != (1, False):
            is_int = kinds_of(value).get(int, 0)
            is_outside = integers.is_outside(number, *word_bounds(*word))
            current().fail_if(op.all_of([is_int, is_outside]), OverflowError)
        if int(sys.modules["numpy"].__version__.split(".")[0]) < 2:
            raise Unmodelled
        return symbol(integers.cast(number, kind), kind)

    return make


def _whole(name: str) -> Model:
    """`round`, `math.floor` and their like, which a class may define."""

    def model(value: Any, /, *arguments: Any) -> Any:
        if class_attribute(type_of(value), name) is NULL:
            raise Unmodelled
        return by_special(value, name, *arguments)

    return model


def _attribute(value: Any, name: Any, default: Any = MISSING, /) -> Any:
    name = plain(name)
    if type(name) is not str:
        raise Unmodelled
    if default is MISSING:
        return get_attribute(value, name)
    return Invoke(protocols.attribute_or, (value, name, default))


def _keeping(kind: type) -> Model:
    return lambda *arguments, **keywords: adopted(natively(kind, *arguments, **keywords))


_KEEPERS: dict[str, Any] = {
    "classmethod": classmethod,
    "functools.lru_cache_wrapper": type(functools.cache(len)),
    "functools.partial": functools.partial,
    "operator.itemgetter": operator.itemgetter,
    "property": property,
    "staticmethod": staticmethod,
}
"""The classes whose instances only keep what they are given."""
_HOLDERS = ("object", "type", "module", "types.SimpleNamespace", "BaseException", "function")
_READERS = (*_HOLDERS, "list", "dict", "tuple", "set", "int", "str", "bytes", "collections.deque")

ALWAYS: dict[str, Model] = {
    "getattr": _attribute,
    "hasattr": lambda value, name, /: Invoke(protocols.has_attribute, (value, name)),
    "setattr": lambda value, name, item, /: by_special(value, "__setattr__", plain(name), item),
    "delattr": lambda value, name, /: by_special(value, "__delattr__", plain(name)),
    **{f"{kind}.__getattribute__": _found for kind in _READERS},
    **{f"{kind}.{name}": _store for kind in _HOLDERS for name in ("__setattr__", "__delattr__")},
    **{f"{kind.__name__}.__new__": _blank(kind) for kind in (object, list, dict)},
    "object": lambda: object(),
    "object.__init__": lambda *arguments, **keywords: natively(
        object.__init__, *arguments, **keywords
    ),
    "types.SimpleNamespace": lambda **fields: adopted(SimpleNamespace(**fields)),
    **{name: _keeping(kind) for name, kind in _KEEPERS.items()},
    "callable": lambda value, /: not isinstance(value, Proxy) and callable(value),
    "id": _identity,
    "isinstance": _is_instance,
    "issubclass": lambda kind, bases, /: natively(issubclass, plain(kind), bases),
    "type": _type,
}
ON_SYMBOLS: dict[str, Model] = {
    "int": _int,
    "operator.index": _index,
    "round": _whole("__round__"),
    **{f"math.{name}": _whole(f"__{name}__") for name in ("ceil", "floor", "trunc")},
}
