"""What can be told from Verilog's text without parsing it, and the few words that are changed."""

import re
from collections.abc import Sequence
from typing import NamedTuple

NAME = r"[A-Za-z_][A-Za-z0-9_$]*"
_NOT_CODE = re.compile(r'//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:[^"\\\n]|\\.)*"?|\\\S+', re.DOTALL)
_ATTRIBUTE = r"\(\*(?!\s*\))(?:(?!\(\*|\*\)).)*\*\)"
_QUALIFIER = r"(?<![\w$`])(?P<qualifier>unique0?|priority)"
_CHANGED = re.compile(
    rf"(?P<remark>//[^\n]*|/\*.*?(?:\*/|\Z)|{_ATTRIBUTE})|"
    rf'"(?:[^"\\\n]|\\.)*"?|\\\S+|\bbegin\s*:\s*{NAME}|'
    rf"(?P<macro>`define[ \t]+{NAME}[ \t]+)?{_QUALIFIER}(?![\w$])"
    r"(?=(?:\s|/\*(?:(?!\*/).)*\*/|//[^\n]*\n)*+(?:case[xz]?\b|if\b)|(?(macro)[ \t]*$|(?!)))|"
    r"(?<![\w$`])(?P<block>always_comb)(?![\w$])",
    re.DOTALL | re.MULTILINE,
)
_MEMORY_STYLE = r"(?:syn_)?r[ao]m_?(?:style|block)"
_DEFINITION = re.compile(
    rf"(?<![\w$`])(module|macromodule|interface|package)\s+(?:(?:automatic|static)\s+)?({NAME})"
)


class Outline(NamedTuple):
    """The names that one file offers to the others, and those that it may need of them."""

    modules: set[str]
    declared: set[str]
    """Packages, macros with their backtick, and what stands outside any module."""
    used: set[str]
    instantiated: set[str]


def code_of(text: str) -> str:
    """The text with its comments and strings blanked. Every line keeps its number."""
    return _NOT_CODE.sub(
        lambda found: found[0] if found[0][0] == "\\" else re.sub(r"[^\n]", " ", found[0]), text
    )


def without_promises(text: str) -> str:
    """The text without the hints that make synthesis differ from a simulator.

    `unique`, `priority`, `parallel_case` and `full_case` promise that one branch matches, and
    `always_comb` that nothing is held. A simulator runs the code as if they were not there.

    >>> without_promises("unique case (priority) // synopsys full_case")
    '       case (priority) // synopsys _ull_case'
    """

    def changed(found: re.Match[str]) -> str:
        if found["qualifier"]:
            return (found["macro"] or "") + " " * len(found["qualifier"])
        return "always @(*)" if found["block"] else _unhinted(found, "full_case|parallel_case")

    return _CHANGED.sub(changed, text)


def without_memory_styles(text: str) -> str:
    """The text without the attributes that ask for an array to be a memory."""
    return _CHANGED.sub(lambda found: _unhinted(found, _MEMORY_STYLE), text)


def _unhinted(found: re.Match[str], hints: str) -> str:
    """A comment or an attribute with these words spoiled, and anything else as it is."""
    if not found["remark"]:
        return found[0]
    return re.sub(rf"\b({hints})\b", lambda hint: f"_{hint[0][1:]}", found[0])


def without_repeats(text: str) -> str:
    """The text with each `repeat` written as a `for`.

    >>> without_repeats("repeat (f(2)) y++;")
    'for (integer xmdd_turns = (f(2)); xmdd_turns > 0; xmdd_turns--) y++;'
    """
    if "repeat" not in text:
        return text
    code, pieces, done = code_of(text), [], 0
    for loop in re.finditer(r"(?<![\w$`\\])repeat(?=\s*\()", code):
        depth = 0
        for sign in re.compile("[()]").finditer(code, loop.end()):
            depth += 1 if sign[0] == "(" else -1
            if not depth:
                count = text[loop.end() : sign.end()].lstrip(" ")
                head = f"for (integer xmdd_turns = {count}; xmdd_turns > 0; xmdd_turns--)"
                pieces += [text[done : loop.start()], head]
                done = sign.end()
                break
    return "".join([*pieces, text[done:]])


def outline(text: str) -> Outline:
    """The outline of a file's text."""
    code = code_of(text)
    definitions = _DEFINITION.findall(code)
    declared = {name for kind, name in definitions if kind == "package"}
    declared |= {f"`{name}" for name in re.findall(rf"`define\s+({NAME})", code)}
    outside = re.sub(
        r"\b(module|package|interface)\b.*?(\bend\1\b|\Z)|`define.*?(?<!\\)\n",
        " ",
        code,
        flags=re.S,
    )
    declared |= set(re.findall(rf"({NAME})\s*(?:\[[^][]*\]\s*)*[;=]", _without_bodies(outside)))
    modules = {name for kind, name in definitions if kind != "package"}
    used = set(re.findall(rf"`?{NAME}", code)) - declared - modules
    instantiated = set(re.findall(rf"(?<![\w$])({NAME})(?:\s*#|\s+(?:{NAME}|\\\S+)\s*[([])", code))
    return Outline(modules, declared, used, instantiated - modules)


def _without_bodies(code: str) -> str:
    """Drop the members of structures and the insides of functions, which no other file sees."""
    code = re.sub(r"\b(function|task)\b.*?(\bend\1\b|\Z)", " ", code, flags=re.DOTALL)
    return re.sub(r"\{[^{}]*\}", " ", code)


def reading_order(outlines: Sequence[Outline]) -> list[int]:
    """The files' places as given, but with a file that declares a name before one that needs it."""
    waiting, order = list(range(len(outlines))), list[int]()
    unmet = set[str]().union(*(each.declared for each in outlines))
    while waiting:
        ready = (place for place in waiting if unmet.isdisjoint(outlines[place].used))
        order.append(next(ready, waiting[0]))
        waiting.remove(order[-1])
        unmet -= outlines[order[-1]].declared
    return order


def are_one_design(outlines: Sequence[Outline], top: str | None) -> bool:
    """Whether some of these files cannot be read alone, with `top` as the module if it is given."""
    modules = set[str]().union(*(each.modules for each in outlines))
    declared = set[str]().union(*(each.declared for each in outlines))
    return any(
        not each.modules
        or (top is not None and top not in each.modules)
        or not modules.isdisjoint(each.instantiated)
        or not declared.isdisjoint(each.used)
        for each in outlines
    )
