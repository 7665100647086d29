"""The steps that each of CPython's instructions stands for, in versions 3.11 to 3.15.

Where versions give one instruction different operands, its effect on the stack tells which. An
instruction that is not listed here is refused when a path comes to it.
"""

import builtins
import dis
import opcode
import re
import sys
from collections.abc import Callable
from dis import Instruction
from types import CodeType
from typing import Any

from xmdd.frontend.programs.bytecode.shorthand import (
    Steps,
    add_to,
    apply,
    copy,
    do,
    effect,
    keep,
    peek,
    push,
    swap,
    unbind,
    with_gap,
)
from xmdd.frontend.programs.bytecode.steps import FUNCTION, HANDLED, NAMESPACE, Action, CodeStep
from xmdd.frontend.programs.interpreted import protocols
from xmdd.frontend.programs.modelled import (
    displays,
    iteration,
    objects,
    operators,
    scopes,
    sequences,
    text,
)
from xmdd.frontend.programs.modelled.displays import calling
from xmdd.frontend.programs.tracing.intrinsics import refuse
from xmdd.frontend.programs.tracing.signals import Finished, Skipped
from xmdd.frontend.programs.tracing.symbols import NULL, negated

_ITERATOR_SLOTS = 1 + dis.stack_effect(
    opcode.opmap["GET_ITER"], 0 if sys.version_info >= (3, 15) else None
)
"""The places that a loop's iterator takes on the stack."""
_ENDS = re.compile(
    r"RETURN_(VALUE|CONST)|RAISE_VARARGS|RERAISE|JUMP_(FOR|BACK)WARD(_NO_INTERRUPT)?"
)
_IDLE = ("COPY_FREE_VARS", "EXTENDED_ARG", "NOP", "NOT_TAKEN", "PRECALL", "RESUME")
_CONVERSIONS: dict[int, Any] = {1: str, 2: repr, 3: ascii}


class Context:
    """What the instructions of one function share."""

    def __init__(self, code: CodeType, starts: dict[int, CodeStep], end: CodeStep) -> None:
        self.code, self.starts, self.end = code, starts, end
        self.names: tuple[str, ...] = ()
        """Those of the next call's keyword arguments, where an instruction gives them ahead."""
        self._side_steps: Steps = []

    def jump(self, step: CodeStep, offset: int, *on_the_way: CodeStep) -> CodeStep:
        """Give a step its target: the instruction at an offset, by way of some other steps."""
        step.target = self.starts[offset]
        for each in reversed(on_the_way):
            each.next, step.target = step.target, each
        self._side_steps += on_the_way
        return step

    def take_side_steps(self) -> Steps:
        """The steps that were put on the way to a target since the last call."""
        steps, self._side_steps = self._side_steps, []
        return steps


def ends_way(instruction: Instruction) -> bool:
    """Whether the instruction that stands after this one does not follow it."""
    return bool(_ENDS.fullmatch(instruction.opname))


def steps_of(instruction: Instruction, context: Context) -> Steps:
    """The steps of an instruction, in turn."""
    name = instruction.opname.replace("_BORROW", "").replace("_CHECK", "")
    if name in _IDLE:
        return []
    if name in _PLAIN:
        return _PLAIN[name](instruction.argval)
    if name in _NUMBERED:
        return _NUMBERED[name](instruction.arg or 0)
    if name.startswith(("POP_JUMP", "JUMP_")):
        return _jump(instruction, context)
    if name.startswith("CALL_INTRINSIC") and instruction.argrepr in _INTRINSICS:
        return _INTRINSICS[instruction.argrepr]()
    return _IN_CONTEXT.get(name, _unknown)(instruction, context)


def _unknown(instruction: Instruction, _: Context) -> Steps:
    what = instruction.argrepr if "INTRINSIC" in instruction.opname else instruction.opname
    advice = "write the line without `async`, `except*`, `type`, `import *` or a t-string"
    return [apply(refuse, 0, f"Python's instruction {what} is not modelled; {advice}")]


def _jump(instruction: Instruction, context: Context) -> Steps:
    name, offset = instruction.opname, instruction.argval
    if "_IF_" not in name:
        step = CodeStep(Action.PASS)
        step.next = context.starts[offset]
        return [step]
    if name.endswith("NONE"):
        test = [apply(lambda value: (value is None) != ("NOT" in name), 1)]
    else:
        test = [apply(operators.truth if "TRUE" in name else operators.falsity, 1)]
    branch = context.jump(CodeStep(Action.BRANCH), offset)
    return [copy(1), *test, branch, keep(1)] if name.endswith("OR_POP") else [*test, branch]


def _for_iter(instruction: Instruction, context: Context) -> Steps:
    at_end = [keep(2)] if effect(instruction, jump=True) < 0 else []
    return [
        CodeStep(Action.NEXT, -_ITERATOR_SLOTS),
        context.jump(CodeStep(Action.WHEN, Finished), instruction.argval, *at_end),
        context.jump(CodeStep(Action.WHEN, Skipped), instruction.offset, keep(1)),
    ]


def _send(instruction: Instruction, context: Context) -> Steps:
    at_end = [apply(lambda end: end.value, 1), *[keep(2, 1)] * -effect(instruction, jump=True)]
    size = _ITERATOR_SLOTS + 1
    return [
        keep(size, *range(size - 1), 0, size - 1),
        apply(iteration.sent, 2),
        context.jump(CodeStep(Action.WHEN, Finished), instruction.argval, *at_end),
    ]


def _get_iter(instruction: Instruction, _: Context) -> Steps:
    is_delegated = instruction.opname != "GET_ITER" or (instruction.arg or 0) > 1
    return with_gap(
        instruction, 0, apply(iteration.iterator_of if is_delegated else iteration.iterate, 1)
    )


def _load_global(instruction: Instruction, _: Context) -> Steps:
    load = [peek(FUNCTION), apply(scopes.load_global, 1, instruction.argval)]
    gap = with_gap(instruction, 1)
    return load + gap if sys.version_info >= (3, 13) else gap + load


def _return(instruction: Instruction, context: Context) -> Steps:
    step = CodeStep(Action.PASS)
    step.next = context.end
    return [push(instruction.argval), step] if instruction.opname == "RETURN_CONST" else [step]


def _binary(instruction: Instruction, _: Context) -> Steps:
    sign = instruction.argrepr
    return [apply(operators.get_item if sign == "[]" else operators.binary(sign), 2)]


def _compare(instruction: Instruction, _: Context) -> Steps:
    to_bool = [apply(operators.truth, 1)] if instruction.argrepr.startswith("bool") else []
    return [apply(operators.binary(instruction.argval), 2), *to_bool]


def _name_keywords(instruction: Instruction, context: Context) -> Steps:
    context.names = context.code.co_consts[instruction.arg or 0]
    return []


def _call(instruction: Instruction, context: Context) -> Steps:
    names, context.names = context.names, ()
    # If the call had to fork, its paths may be mergeable again as soon as it returns.
    meeting = keep(0)
    meeting.is_meeting = True
    return [apply(displays.call, instruction.argval + 2, names), meeting]


def _make_function(instruction: Instruction, _: Context) -> Steps:
    flags = instruction.arg or 0
    return [peek(FUNCTION), apply(scopes.new_function, flags.bit_count() + 2, flags)]


def _format_value(flags: int) -> Steps:
    conversion = [apply(calling(_CONVERSIONS[flags & 3]), 1)] if flags & 3 else []
    if flags & 4:
        return [swap(2), *conversion, swap(2), apply(calling(format), 2)]
    return [*conversion, apply(calling(format), 1)]


def _exit_with(_: Any) -> Steps:
    """Call `__exit__`, which lies below the exception, with a gap beside it from 3.14 on."""
    size = 5 if "LOAD_SPECIAL" in opcode.opmap else 4
    places = [0, 1] if size == 5 else [0, 0]

    def leave(first: Any, second: Any, error: Any) -> Any:
        return displays.call((), first, second if size == 5 else NULL, type(error), error, None)

    return [keep(size, *range(size), *places, size - 1), apply(leave, 3)]


def _attribute(name: str) -> CodeStep:
    return apply(lambda value: objects.get_attribute(value, name), 1)


def _store_attribute(name: str) -> Steps:
    return do(lambda item, owner: operators.by_special(owner, "__setattr__", name, item), 2)


def _store_item() -> Steps:
    return [keep(3, 1, 2, 0), *do(operators.set_item, 3)]


def _delete_item() -> Steps:
    return do(lambda container, index: operators.by_special(container, "__delitem__", index), 2)


def _unpack(before: int, after: int | None) -> Steps:
    return [apply(displays.unpacked, 1, before, after), CodeStep(Action.SPREAD)]


def _negated_if(flag: int) -> Steps:
    return [apply(negated, 1)] if flag else []


_PLAIN: dict[str, Callable[[Any], Steps]] = {
    "LOAD_CONST": lambda value: [push(value)],
    "LOAD_SMALL_INT": lambda value: [push(value)],
    "LOAD_ASSERTION_ERROR": lambda _: [push(AssertionError)],
    "LOAD_BUILD_CLASS": lambda _: [push(builtins.__build_class__)],
    "PUSH_NULL": lambda _: [push(NULL)],
    "STORE_GLOBAL": lambda name: [peek(FUNCTION), *do(scopes.store_global, 2, name)],
    "DELETE_GLOBAL": lambda name: [peek(FUNCTION), *do(scopes.delete_global, 1, name)],
    "LOAD_NAME": lambda name: [
        peek(NAMESPACE),
        peek(FUNCTION),
        apply(scopes.load_name, 2, name),
    ],
    "STORE_NAME": lambda name: [peek(NAMESPACE), push(name), *_store_item()],
    "DELETE_NAME": lambda name: [peek(NAMESPACE), push(name), *_delete_item()],
    "LOAD_LOCALS": lambda _: [peek(NAMESPACE)],
    "LOAD_FROM_DICT_OR_GLOBALS": lambda name: [peek(FUNCTION), apply(scopes.load_name, 2, name)],
    "SETUP_ANNOTATIONS": lambda _: [
        *(peek(NAMESPACE), push("__annotations__"), apply(displays.new_dict, 0)),
        *do(calling(dict.setdefault), 3),
    ],
    "STORE_ATTR": _store_attribute,
    "DELETE_ATTR": lambda name: [push(name), *do(calling(delattr), 2)],
    "BINARY_SUBSCR": lambda _: [apply(operators.get_item, 2)],
    "BINARY_SLICE": lambda _: [apply(slice, 2), apply(operators.get_item, 2)],
    "STORE_SUBSCR": lambda _: _store_item(),
    "STORE_SLICE": lambda _: [apply(slice, 2), *_store_item()],
    "DELETE_SUBSCR": lambda _: _delete_item(),
    "UNARY_NEGATIVE": lambda _: [apply(operators.unary("neg"), 1)],
    "UNARY_POSITIVE": lambda _: [apply(operators.unary("pos"), 1)],
    "UNARY_INVERT": lambda _: [apply(operators.unary("invert"), 1)],
    "UNARY_NOT": lambda _: [apply(operators.falsity, 1)],
    "TO_BOOL": lambda _: [apply(operators.truth, 1)],
    "LIST_TO_TUPLE": lambda _: [apply(calling(tuple), 1)],
    "FORMAT_SIMPLE": lambda _: [apply(calling(format), 1)],
    "FORMAT_WITH_SPEC": lambda _: [apply(calling(format), 2)],
    "RETURN_GENERATOR": lambda _: [CodeStep(Action.START)],
    "YIELD_VALUE": lambda _: [CodeStep(Action.YIELD)],
    "IMPORT_NAME": lambda name: [peek(FUNCTION), apply(scopes.imported, 3, name)],
    "IMPORT_FROM": lambda name: [
        copy(1),
        push(name),
        apply(calling(protocols.imported_from), 2),
    ],
    "PUSH_EXC_INFO": lambda _: [peek(HANDLED), keep(2, 1, 0, 0), CodeStep(Action.STORE, HANDLED)],
    "POP_EXCEPT": lambda _: [CodeStep(Action.STORE, HANDLED)],
    "CHECK_EXC_MATCH": lambda _: [keep(2, 0, 0, 1), apply(scopes.is_caught_by, 2)],
    "RERAISE": lambda _: [apply(scopes.throw_again, 1)],
    "CLEANUP_THROW": lambda _: [apply(scopes.throw_again, 1)],
    "BEFORE_WITH": lambda _: [
        apply(calling(protocols.entered), 1),
        CodeStep(Action.SPREAD),
        swap(2),
    ],
    "WITH_EXCEPT_START": _exit_with,
    "GET_LEN": lambda _: [copy(1), apply(operators.length, 1)],
    "MATCH_SEQUENCE": lambda _: [copy(1), apply(displays.matches_kind, 1, displays.SEQUENCE)],
    "MATCH_MAPPING": lambda _: [copy(1), apply(displays.matches_kind, 1, displays.MAPPING)],
    "MATCH_KEYS": lambda _: [keep(2, 0, 1, 0, 1), apply(calling(protocols.keys_matched), 2)],
}
"""By name, the steps of an instruction for the constant or the name that it refers to."""

_NUMBERED: dict[str, Callable[[int], Steps]] = {
    "COPY": lambda depth: [copy(depth)],
    "SWAP": lambda depth: [swap(depth)],
    "LOAD_COMMON_CONSTANT": lambda at: [push(getattr(opcode, "_common_constants", ())[at])],
    "LOAD_FAST": lambda slot: [CodeStep(Action.LOAD, slot)],
    "LOAD_CLOSURE": lambda slot: [peek(slot)],
    "LOAD_FAST_AND_CLEAR": lambda slot: [peek(slot), *unbind(slot)],
    "STORE_FAST": lambda slot: [CodeStep(Action.STORE, slot)],
    "DELETE_FAST": lambda slot: [CodeStep(Action.LOAD, slot), keep(1), *unbind(slot)],
    "LOAD_FAST_LOAD_FAST": lambda two: [
        CodeStep(Action.LOAD, two >> 4),
        CodeStep(Action.LOAD, two & 15),
    ],
    "STORE_FAST_LOAD_FAST": lambda two: [
        CodeStep(Action.STORE, two >> 4),
        CodeStep(Action.LOAD, two & 15),
    ],
    "STORE_FAST_STORE_FAST": lambda two: [
        CodeStep(Action.STORE, two >> 4),
        CodeStep(Action.STORE, two & 15),
    ],
    "MAKE_CELL": lambda slot: [peek(slot), apply(scopes.new_cell, 1), CodeStep(Action.STORE, slot)],
    "LOAD_DEREF": lambda slot: [peek(slot), apply(scopes.load_cell, 1)],
    "STORE_DEREF": lambda slot: [peek(slot), *do(scopes.store_cell, 2)],
    "DELETE_DEREF": lambda slot: [
        *(peek(slot), *do(scopes.load_cell, 1)),
        *(push(NULL), peek(slot), *do(scopes.store_cell, 2)),
    ],
    "LOAD_SPECIAL": lambda at: [
        push(("__enter__", "__exit__", "__aenter__", "__aexit__")[at]),
        *(apply(calling(protocols.required), 2), push(NULL)),
    ],
    "IS_OP": lambda flag: [apply(operators.identity, 2), *_negated_if(flag)],
    "CONTAINS_OP": lambda flag: [apply(operators.membership, 2), *_negated_if(flag)],
    "BUILD_TUPLE": lambda count: [apply(displays.new_tuple, count)],
    "BUILD_LIST": lambda count: [apply(displays.new_list, count)],
    "BUILD_SET": lambda count: [apply(displays.new_set, count)],
    "BUILD_MAP": lambda count: [apply(displays.new_dict, 2 * count)],
    "BUILD_CONST_KEY_MAP": lambda count: [apply(displays.new_dict_of_keys, count + 1)],
    "BUILD_SLICE": lambda count: [apply(slice, count)],
    "BUILD_STRING": lambda count: [apply(text.concatenated, count)],
    "LIST_APPEND": add_to(sequences.append),
    "LIST_EXTEND": add_to(calling(list.extend)),
    "SET_ADD": add_to(calling(set.add)),
    "SET_UPDATE": add_to(calling(set.update)),
    "MAP_ADD": add_to(operators.set_item, 2),
    "DICT_UPDATE": add_to(calling(dict.update)),
    "DICT_MERGE": add_to(displays.merge_keywords),
    "UNPACK_SEQUENCE": lambda count: _unpack(count, None),
    "UNPACK_EX": lambda counts: _unpack(counts & 255, counts >> 8),
    "FORMAT_VALUE": _format_value,
    "CONVERT_VALUE": lambda kind: [apply(calling(_CONVERSIONS[kind]), 1)],
    "SET_FUNCTION_ATTRIBUTE": lambda flag: [apply(scopes.with_part, 2, flag)],
    "CALL_KW": lambda count: [
        apply(lambda *parts: displays.call(parts[-1], *parts[:-1]), count + 3)
    ],
    "RAISE_VARARGS": lambda count: [apply(scopes.throw, count)],
    "MATCH_CLASS": lambda count: [push(count), apply(calling(protocols.class_matched), 4)],
}
"""By name, the steps of an instruction for its numeric argument."""

_IN_CONTEXT: dict[str, Callable[[Instruction, Context], Steps]] = {
    **dict.fromkeys(("POP_TOP", "POP_ITER", "END_FOR"), lambda each, _: [keep(-effect(each))]),
    "END_SEND": lambda each, _: [keep(1 - effect(each), -effect(each))],
    "LOAD_GLOBAL": _load_global,
    **dict.fromkeys(
        ("LOAD_ATTR", "LOAD_METHOD"), lambda each, _: with_gap(each, 0, _attribute(each.argval))
    ),
    "LOAD_SUPER_ATTR": lambda each, _: with_gap(
        each,
        -2,
        apply(lambda make, *given: displays.call((), make, *given), 3),
        _attribute(each.argval),
    ),
    "LOAD_CLASSDEREF": lambda each, _: [
        *(peek(NAMESPACE), peek(each.arg or 0), apply(scopes.load_name, 2, each.argval))
    ],
    "LOAD_FROM_DICT_OR_DEREF": lambda each, _: [
        *(peek(each.arg or 0), apply(scopes.load_name, 2, each.argval))
    ],
    "BINARY_OP": _binary,
    "COMPARE_OP": _compare,
    **dict.fromkeys(("GET_ITER", "GET_YIELD_FROM_ITER"), _get_iter),
    "FOR_ITER": _for_iter,
    "SEND": _send,
    **dict.fromkeys(("RETURN_VALUE", "RETURN_CONST"), _return),
    "KW_NAMES": _name_keywords,
    "CALL": _call,
    "CALL_FUNCTION_EX": lambda each, _: [apply(displays.call_spread, 1 - effect(each))],
    "MAKE_FUNCTION": _make_function,
}

_INTRINSICS: dict[str, Callable[[], Steps]] = {
    "INTRINSIC_UNARY_POSITIVE": lambda: _PLAIN["UNARY_POSITIVE"](None),
    "INTRINSIC_LIST_TO_TUPLE": lambda: _PLAIN["LIST_TO_TUPLE"](None),
    "INTRINSIC_STOPITERATION_ERROR": list,  # The machine sees to it, as it must on 3.11.
    "INTRINSIC_TYPEVAR": lambda: [apply(scopes.type_variable, 1)],
    "INTRINSIC_TYPEVAR_WITH_BOUND": lambda: [apply(scopes.type_variable, 2)],
    "INTRINSIC_SET_FUNCTION_TYPE_PARAMS": lambda: [keep(1)],
}
