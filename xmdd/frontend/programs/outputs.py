"""The words that hold a program's result, each as wide as its values need."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from xmdd.errors import InputError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import Number, ValueGraph, bounds, width
from xmdd.frontend.arithmetic.witnesses import PROPAGATIONS, Verdict, root_witnesses
from xmdd.frontend.programs.results import Leaf
from xmdd.frontend.programs.signature import Inputs, Widths, checked_width, mapped
from xmdd.model.names import default_outputs, listed
from xmdd.model.words import ByteString, Shape, Word, bit_names
from xmdd.netlist.graph import Netlist, NetlistBuilder

_NARROWING_PROPAGATIONS = PROPAGATIONS // 4


@dataclass(eq=False)
class _Output:
    name: str
    leaf: Leaf
    size: int
    is_signed: bool
    is_given: bool
    """Whether the user chose the width."""


class Outputs:
    """A result as gates. Every output is 0 where `raises` holds."""

    def __init__(
        self,
        result: Any,
        widths: "Widths | None",
        raises: Number,
        inputs: Inputs,
        graph: ValueGraph,
    ) -> None:
        self._graph = graph
        self._words: list[_Output] = []
        name = "" if isinstance(result, dict) else default_outputs(1, inputs.shape)[0]
        tree = self._declared(name, result, widths)
        total = sum(word.size for word in self._words)
        graph.limits.check("outputs", total, "the result has too many bits")
        numbers = [(word.leaf.number, word.size) for word in self._words]
        if raises != 0:
            mask = op.add(raises, -1)
            numbers = [(op.bitwise_and(op.wrap(each, size), mask), size) for each, size in numbers]
        self.netlist = self._narrowed(lower(graph, numbers))
        self.names: list[str] = []
        self.shape: Shape = mapped(self._placed, tree)

    def _declared(self, name: str, result: Any, widths: Any) -> Any:
        if isinstance(result, Leaf):
            return self._word(name, result, widths)
        keys: list[Any] = [*(result if isinstance(result, dict) else range(len(result)))]
        is_bytes = isinstance(result, ByteString) and widths in (None, 8)
        if not isinstance(widths, Mapping | list | tuple):
            widths = dict.fromkeys(keys, 8 if is_bytes else widths)
        elif set(widths if isinstance(widths, Mapping) else range(len(widths))) != set(keys):
            held = listed(list(map(str, keys))) if isinstance(result, dict) else len(keys)
            raise InputError(f"outputs must give a width to each value that is returned: {held}")
        parts = [
            self._declared(f"{name}[{key}]" if name else str(key), result[key], widths[key])
            for key in keys
        ]
        if isinstance(result, dict):
            return dict(zip(keys, parts, strict=True))
        return parts if isinstance(result, ByteString) and not is_bytes else type(result)(parts)

    def _word(self, name: str, leaf: Leaf, widths: Any) -> _Output:
        if widths is None:
            size, is_signed = max(width(leaf.number), 1), bounds(leaf.number)[0] < 0
        elif isinstance(widths, Mapping | list | tuple):
            raise InputError(f"{name} is one value, so outputs must give it one width")
        else:
            size, is_signed = checked_width(f"the output {name}", widths)
        self._words.append(_Output(name, leaf, size, is_signed, widths is not None))
        return self._words[-1]

    def _narrowed(self, netlist: Netlist) -> Netlist:
        """Drop the top bits that are proved to be 0, or copies of the sign, on every input."""
        rows = dict(zip(self._words, self._rows(netlist), strict=True))
        open_words = [word for word in rows if not word.is_given and word.size > 1]
        builder, tested, tests = NetlistBuilder(netlist.width), netlist, dict(rows)
        if any(word.is_signed for word in open_words):
            # A signed word's bit is needed if it can differ from the sign.
            copies = builder.include(netlist, builder.inputs)
            tests = dict(zip(self._words, self._rows(Netlist(0, (), tuple(copies))), strict=True))
            for word, (*bits, sign) in tests.items():
                if word.is_signed:
                    tests[word] = [*(builder.xor(bit, sign) for bit in bits), sign]
            tested = builder.finish([bit for word in self._words for bit in tests[word]])
            tests = dict(zip(self._words, self._rows(tested), strict=True))
        never = self._never_one(tested, [(tests[word], word.is_signed) for word in open_words])
        for word in open_words:
            bits = tests[word][: word.size - word.is_signed]
            needed = max((at + 1 for at, bit in enumerate(bits) if bit not in never), default=0)
            word.is_signed = word.is_signed and tests[word][-1] not in never
            word.size = max(needed + word.is_signed, 1)
        roots = [bit for word, bits in rows.items() for bit in bits[: word.size]]
        return netlist if len(roots) == len(netlist.roots) else netlist.with_roots(roots)

    def _rows(self, netlist: Netlist) -> Iterator[list[int]]:
        """Each word's share of a netlist's outputs."""
        roots = iter(netlist.roots)
        return ([next(roots) for _ in range(word.size)] for word in self._words)

    def _never_one(self, netlist: Netlist, rows: list[tuple[list[int], bool]]) -> set[int]:
        """Of the bits at the top of these words, and their signs, those that are never 1."""
        if not rows:
            return set()
        seen = dict(zip(netlist.roots, root_witnesses(self._graph, netlist, 0), strict=True))
        doubtful = []
        for bits, is_signed in rows:
            doubtful += [bits[-1]] * is_signed
            for bit in bits[: len(bits) - is_signed][::-1]:
                if not isinstance(seen[bit], Verdict):
                    break
                doubtful.append(bit)
        if doubtful := [bit for bit in doubtful if seen[bit] is Verdict.UNKNOWN]:
            found = root_witnesses(
                self._graph, netlist.with_roots(doubtful), _NARROWING_PROPAGATIONS
            )
            seen.update(zip(doubtful, found, strict=True))
        return {bit for bit, each in seen.items() if each is Verdict.NEVER}

    def _placed(self, word: _Output) -> Word:
        bits = tuple(range(len(self.names), len(self.names) + word.size))
        self.names += bit_names(word.name, word.size)
        if word.is_signed:
            return Word(bits, "signed")
        return Word(bits, "bool" if word.leaf.is_bool and word.size == 1 else "unsigned")
