"""Counts qubits into one binary counter, on a few more ancillas than the counter has bits.

The inputs come in blocks. Full adders count a block on the spare ancillas, that number is added to
the counter in place (Cuccaro et al., quant-ph/0410184), the carry out increments the counter's high
bits, and the adders are undone. A larger block shares that increment among more inputs.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from xmdd.circuit.builder import NoCircuitError
from xmdd.circuit.gates import Gate
from xmdd.synthesis.tape import mirror


class Batch(NamedTuple):
    """Inputs that are added to the counter together."""

    size: int
    bits: int
    """Of the counter, once they are in. Its higher qubits are spare until then."""
    is_kept: bool = False
    """Whether its adders stay, as the last block's may."""

    @property
    def adders(self) -> int:
        """One input goes in as the carry, and the others are counted."""
        return self.size - 1 - (self.size - 1).bit_count()


def schedule(inputs: int, bits: int, ancillas: int, measure: bool) -> list[Batch]:
    """Blocks that count modulo 2^bits on so many ancillas in all, or else `NoCircuitError`."""
    # As many ancillas as the counter has bits are left for its decoder.
    last = min(_largest_block(ancillas - 2 * bits), inputs) if ancillas > 2 * bits else 0
    blocks: list[Batch] = []
    done = 0
    while done < inputs - last:
        needed = min((done + 1).bit_length(), bits)
        while True:
            size = min(_best_size(needed, ancillas - needed, measure), inputs - last - done)
            if min((done + size).bit_length(), bits) <= needed:
                break
            needed += 1
        blocks.append(Batch(size, needed))
        done += size
    return blocks + [Batch(last, bits, is_kept=True)] * bool(last)


def toffolis(blocks: Sequence[Batch], ancillas: int, measure: bool) -> tuple[int, int]:
    """The Toffolis that take T gates in a schedule and its mirror, and its ancillas."""
    costs = [_cost(block, ancillas - block.bits, measure) for block in blocks]
    return sum(cost for cost, _ in costs), max(used for _, used in costs)


def counting(
    blocks: Sequence[Batch], inputs: Sequence[int], ancillas: Sequence[int], measure: bool
) -> Iterator[Gate]:
    """Gates that leave the count on the first ancillas, lowest bit first, up to relative phases."""
    done, name = 0, "and" if measure else "rccx"
    for block in blocks:
        counter, spare = ancillas[: block.bits], list(ancillas[block.bits :])[::-1]
        carry, *others = inputs[done : done + block.size]
        adders, number = _counted(others, block.bits, spare, name)
        yield from adders
        yield from _added(carry, number, counter, spare, name)
        yield from () if block.is_kept else mirror(adders)
        done += block.size


def _largest_block(adders: int) -> int:
    size = adders + 1
    while Batch(size + 1, 0).adders <= adders:
        size += 1
    return size


@lru_cache(maxsize=4096)
def _best_size(bits: int, spare: int, measure: bool) -> int:
    """The size that costs the least for each input: adders compete with the increment for room."""
    rates = []
    for for_increment in range(min(spare, bits) + 1):
        size = _largest_block(spare - for_increment)
        try:
            rates.append((_cost(Batch(size, bits), spare, measure)[0] / size, -size))
        except NoCircuitError:
            continue
    if not rates:
        raise NoCircuitError
    return -min(rates)[1]


@lru_cache(maxsize=4096)
def _cost(block: Batch, spare: int, measure: bool) -> tuple[int, int]:
    width = min((block.size - 1).bit_length(), block.bits)
    adders = sum((block.size - 1) >> position for position in range(1, width))
    # Only the gates' names matter here, so any distinct qubits do.
    first_clean = 1 + width + block.bits
    clean = range(first_clean, first_clean + min(spare - adders, block.bits))
    number, counter = range(1, 1 + width), range(1 + width, first_clean)
    gates = _added(0, number, counter, clean[::-1], "and" if measure else "rccx")
    total = adders * (1 if measure else 2) * (1 if block.is_kept else 2)
    total += sum({"rccx": 2, "and": 1, "unand": 1}.get(gate.name, 0) for gate in gates)
    used = {gate.qubits[-1] for gate in gates}.intersection(clean)
    return total, block.bits + adders + len(used)


def _counted(
    column: list[int], bits: int, spare: list[int], name: str
) -> tuple[list[Gate], list[int]]:
    """Adders that take their ancillas from `spare`, and the qubits of the low bits of the count."""
    gates: list[Gate] = []
    number: list[int] = []
    while column and len(number) < bits:
        total, *addends = column
        column = []
        number.append(total)
        for at in range(0, len(addends), 2):
            pair = addends[at : at + 2]
            if len(number) < bits:
                column.append(spare.pop())
                gates += _adder(total, pair, column[-1], name)
            else:
                gates += [_cx(addend, total) for addend in pair]
    return gates, number


def _adder(total: int, pair: Sequence[int], carry: int, name: str) -> list[Gate]:
    if len(pair) == 1:
        return [Gate(name, (total, pair[0], carry)), _cx(pair[0], total)]
    a, b = pair
    return [
        *(_cx(total, a), _cx(total, b), Gate(name, (a, b, carry))),
        *(_cx(total, carry), _cx(a, total), _cx(b, total)),
    ]


def _added(
    carry: int, number: Sequence[int], counter: Sequence[int], clean: Sequence[int], name: str
) -> list[Gate]:
    """Add a number and a carry to the counter. Each bit of the number holds a carry meanwhile."""
    if not number:
        return _incremented(carry, None, counter, clean, [], [carry], name)
    addend, bit = number[0], counter[0]
    if len(counter) == 1:
        return [_cx(addend, bit), _cx(carry, bit)]
    majority = [_cx(addend, carry), Gate("rccx", (carry, bit, addend))]
    higher = _added(addend, number[1:], counter[1:], clean, name)
    return [_cx(addend, bit), *majority, *higher, *mirror(majority), _cx(carry, bit)]


def _incremented(
    control: int,
    partial: int | None,
    bits: Sequence[int],
    clean: Sequence[int],
    known: Sequence[int],
    factors: Sequence[int],
    name: str,
) -> list[Gate]:
    """Add the product of `control` and `partial` to the bits, from the top down.

    The `known` qubits are 1 where the control is, so they are conditionally clean (Khattar and
    Gidney, arXiv:2407.17966). The `factors` are 1 where the product is. A clean ancilla that takes
    the product becomes the control, and so doubles the known qubits.
    """
    low, *higher = bits
    flip = _cx(control, low) if partial is None else Gate("rccx", (control, partial, low))
    if not higher:
        return [flip]
    if partial is None:
        return [*_incremented(control, low, higher, clean, known, [*factors, low], name), flip]
    if clean and (not known or len(higher) <= len(clean)):
        step = [Gate(name, (control, partial, clean[-1]))]
        inner = _incremented(
            clean[-1], None, bits, clean[:-1], [*known, *factors], clean[-1:], name
        )
        return [*step, *inner, *mirror(step)]
    if not known:
        raise NoCircuitError
    step = [Gate("x", (known[-1],)), Gate("rccx", (partial, low, known[-1]))]
    factors = [*factors, low, known[-1]]
    inner = _incremented(control, known[-1], higher, clean, known[:-1], factors, name)
    return [*step, *inner, *mirror(step), flip]


def _cx(control: int, target: int) -> Gate:
    return Gate("cx", (control, target))
