"""What `interpreted` code may ask about a value, and Python has no words for."""

from types import (
    ClassMethodDescriptorType,
    FunctionType,
    MethodDescriptorType,
    MethodType,
    WrapperDescriptorType,
)
from typing import Any, NoReturn

from xmdd.frontend.programs.tracing.signals import Invoke, Refusal, natively
from xmdd.frontend.programs.tracing.symbols import (
    NULL,
    Digits,
    Generator,
    Proxy,
    Range,
    Row,
    Symbol,
    Text,
    boolean,
    is_integer,
    kinds_of,
)
from xmdd.frontend.programs.tracing.trace import current

MISSING: Any = object()
"""Stands for an argument that was left out, or for something that was not found."""
METHODS = (FunctionType, MethodDescriptorType, WrapperDescriptorType)
"""What a class may hold that takes the instance as its first argument."""


def type_of(value: Any) -> type:
    """The type that Python would give a value. It forks if that depends on the inputs."""
    kind: type = type(value)
    if kind is Symbol:
        *others, last = kinds = kinds_of(value)
        return next((each for each in others if current().decide(kinds[each])), last)
    if kind is Row or kind is Generator:
        kind = value.kind
    return str if kind is Text or kind is Digits else range if kind is Range else kind


def class_attribute(kind: type, name: str, after: type | None = None) -> Any:
    """What a class or its bases hold under a name, or `NULL`. The search may start past a base."""
    bases = type.__getattribute__(kind, "__mro__")
    for base in bases[bases.index(after) + 1 :] if after else bases:
        names = type.__getattribute__(base, "__dict__")
        if name in names:
            return names[name]
    return NULL


def bound(attribute: Any, instance: Any, owner: type) -> Any:
    """What a class's attribute gives when it is read through an instance, or through None."""
    kind = type(attribute)
    if kind in METHODS:
        return attribute if instance is None else MethodType(attribute, instance)
    if kind is property and instance is not None and attribute.fget:
        return Invoke(attribute.fget, (instance,))
    getter = class_attribute(kind, "__get__")
    if type(getter) is FunctionType:
        return Invoke(getter, (attribute, instance, owner))
    if getter is NULL:
        return attribute
    if isinstance(instance, Proxy):
        is_unbound = kind in (staticmethod, classmethod, ClassMethodDescriptorType)
        return (
            getter(attribute, None, owner) if is_unbound else Invoke(getter, (attribute, instance))
        )
    return natively(getter, attribute, instance, owner)


def special(value: Any, name: str) -> Any:
    """A value's special method, which Python seeks in its class alone, or None."""
    kind = type_of(value)
    attribute = class_attribute(kind, name)
    if attribute is NULL:
        return None
    return getattr(None, name) if value is None else bound(attribute, value, kind)


def is_plain(value: Any) -> bool:
    """Whether a value is the real thing, and no proxy."""
    return not isinstance(value, Proxy)


def is_same_object(a: Any, b: Any) -> Any:
    """`a is b` as containers use it, to spare a test of equality. It is False for numbers."""
    if is_integer(a) or isinstance(a, Proxy | tuple):
        return False
    return boolean(current().aliases.are_same(a, b))


def refuse(reason: str) -> NoReturn:
    """Refuse the program, if any input comes here."""
    raise Refusal(reason)
