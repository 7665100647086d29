"""Runs what is not modelled: on plain values alone, and so that each path keeps its own memory."""

import array
from collections import OrderedDict, defaultdict, deque
from collections.abc import Container, Iterator
from types import (
    BuiltinFunctionType,
    FunctionType,
    MethodDescriptorType,
    WrapperDescriptorType,
)
from typing import Any

from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.modelled.plain import NEEDS_INTEGER, plain, plain_contents
from xmdd.frontend.programs.tracing.contents import (
    Contents,
    are_identical,
    is_array,
    is_buffer,
    is_plain_class,
    is_python_class,
    owner_of,
    read,
    write,
)
from xmdd.frontend.programs.tracing.origins import Origin, origin_of
from xmdd.frontend.programs.tracing.reach import ATOMS
from xmdd.frontend.programs.tracing.signals import KeepApart, Refusal, natively
from xmdd.frontend.programs.tracing.symbols import Generator, Proxy, Row, Symbol, is_numpy
from xmdd.frontend.programs.tracing.trace import current

_ITEMS_PER_STEP = 8
"""Native code makes or reads about so many items in the time of one step."""
_STATELESS = (type, BuiltinFunctionType, MethodDescriptorType, WrapperDescriptorType)
_CONTAINERS = (list, dict, set, bytearray, array.array, deque, OrderedDict, defaultdict)
_UNASKED = {"__init__", "__new__", "__post_init__", "__init_subclass__", "__annotate_func__"}
"""The special methods that no built-in calls on an object that it is given."""


class Survey:
    """All that native code could reach from some values."""

    def __init__(self, values: list[Any], reads_globals: bool = False) -> None:
        memory = current().memory
        self.objects = memory.reachable(values)
        self.calls_back = any(map(_has_users_code, self.objects.values()))
        """Whether native code could run some code of the user's."""
        if self.calls_back or reads_globals:
            # That code can read any global, so what the trace has stored there is within reach.
            self.objects |= memory.reachable(memory.published())
            self.objects |= {id(each): each for each in memory.changed_outside()}

    @property
    def is_plain(self) -> bool:
        """Whether nothing here depends on the inputs."""
        trace = current()
        return not any(
            isinstance(each, Proxy) or key in trace.memory.hidden or _is_instance_stand_in(each)
            for key, each in self.objects.items()
        )


def run(
    function: Any,
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
    *,
    is_confined: bool,
    need: str = NEEDS_INTEGER,
) -> Any:
    """The result of a native call, for which each symbol within its reach is forked.

    A function `is_confined` if it changes nothing but the lists, dicts and buffers that it is
    given. Any other can run only where there is no second path.
    """
    trace = current()
    values = (*arguments, *keywords.values())
    for each in values:
        if type(each) is range:
            trace.charge(max((each.stop - each.start) // each.step, 0) // _ITEMS_PER_STEP)
    if is_confined and type(function) in _STATELESS and all(type(v) in ATOMS for v in values):
        return made(natively(function, *arguments, **keywords))
    survey = Survey([function, *values])
    if not is_confined or survey.calls_back or any(map(_is_stateful, survey.objects.values())):
        trace.require_alone()
    holders = [
        (each, contents)
        for each in survey.objects.values()
        if not issubclass(type(each), Proxy | type)
        and (contents := read(each, trace.memory.hidden)) is not None
    ]
    trace.charge(10 + sum(len(contents.items) for _, contents in holders) // _ITEMS_PER_STEP)
    replaced: dict[int, Contents] = {}
    if not survey.is_plain:
        _refuse_what_cannot_be_forked(survey, need)
        arguments = tuple(plain(each, need) for each in arguments)
        keywords = {name: plain(each, need) for name, each in keywords.items()}
        replaced = {id(h): new for h, _ in holders if (new := plain_contents(h, need))}
    try:
        for holder, _ in holders:
            if id(holder) in replaced:
                write(holder, replaced[id(holder)], trace.memory.hidden)
                replaced[id(holder)] = trace.memory.read(holder)
        if not survey.is_plain and not Survey([function, *arguments, *keywords.values()]).is_plain:
            raise Refusal(_OUT_OF_REACH)
        result = natively(function, *arguments, **keywords)
    finally:
        _note_writes(holders, replaced)
    if is_confined and not survey.calls_back and id(result) not in survey.objects:
        made(result, survey.objects)
    return result


def made(result: Any, old: Container[int] = ()) -> Any:
    """Note that a call has made its result, and return it. An array may show `old` memory."""
    trace = current()
    if is_array(result) or type(result) in (list, tuple, dict, set, str, bytes, bytearray):
        trace.charge((result.size if is_array(result) else len(result)) // _ITEMS_PER_STEP)
    holder = owner_of(result) if is_array(result) else result
    if (is_array(holder) or type(holder) in _CONTAINERS) and id(holder) not in old:
        trace.memory.births.setdefault(id(holder), (holder, trace.memory.version))
    return result


def _note_writes(holders: list[tuple[Any, Contents]], replaced: dict[int, Contents]) -> None:
    """Give its symbols back to each object that the call left alone, and keep the others' past."""
    trace = current()
    for holder, before in holders:
        given, now = replaced.get(id(holder), before), trace.memory.read(holder)
        if are_identical(given.layout, now.layout) and are_identical(given.items, now.items):
            if given is not before:
                write(holder, before, trace.memory.hidden)
        else:
            trace.before_write(holder, before)


def _refuse_what_cannot_be_forked(survey: Survey, need: str) -> None:
    numbers: list[Number] = []
    for each in survey.objects.values():
        if _is_instance_stand_in(each):
            raise KeepApart(type(each))
        if type(each) is Generator:
            raise Refusal(
                "this function is not modelled, so it cannot take an iterator; pass a list"
            )
        if type(each) is Symbol:
            numbers.append(each.number)
        elif type(each) is Row:
            numbers += each.codes
    current().require_few(numbers, need)


def _is_instance_stand_in(value: Any) -> bool:
    """Native code could tell such an object from the one that it stands for, by its identity."""
    trace = current()
    if not trace.aliases.is_stand_in(value) or isinstance(value, Proxy):
        return False
    return is_plain_class(type(value)) and bool(trace.aliases_of(value))


def _is_stateful(value: Any) -> bool:
    """Whether even a confined function may change an object in a way that cannot be taken back."""
    kind = type(value)
    if issubclass(kind, bytearray | array.array | deque | set):
        return kind not in _CONTAINERS
    if any(base.__name__ == "ndarray" and is_numpy(base) for base in kind.__mro__):
        return value.flags.writeable and value.base is None and not is_buffer(value)
    return kind is memoryview or (issubclass(kind, Iterator) and not issubclass(kind, Proxy))


def _has_users_code(value: Any) -> bool:
    kind = type(value)
    if kind is FunctionType:
        return origin_of(value.__code__) is Origin.USER
    return is_python_class(kind) and any(
        name.startswith("__") and name not in _UNASKED and _is_written_by_user(method)
        for base in kind.__mro__
        for name, method in vars(base).items()
    )


def _is_written_by_user(method: Any) -> bool:
    """The methods that `dataclass` and `namedtuple` write have no file, and only read fields."""
    if type(method) is not FunctionType or origin_of(method.__code__) is not Origin.USER:
        return False
    return not method.__code__.co_qualname.startswith("__create_fn__")


_OUT_OF_REACH = (
    "this function is not modelled, and one of its arguments holds a value that depends on the "
    "inputs; write this step with Python's operators"
)
