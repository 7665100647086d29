"""Counts qubits into one binary counter, on a few more ancillas than the counter has bits.

The inputs come in batches. Full adders count a batch on the spare ancillas, that number is added to
the counter in place (Cuccaro et al., quant-ph/0410184), the carry out increments the counter's high
bits, and the adders are undone. A larger batch shares that increment among more inputs.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from xmdd.circuit.builder import Builder, NoCircuitError, Tally
from xmdd.circuit.gadgets.costs import TOFFOLI
from xmdd.circuit.gadgets.multi_control import conjoin_conditionally
from xmdd.circuit.pool import ConditionallyClean


class Batch(NamedTuple):
    """Inputs that are added to the counter together."""

    size: int
    bits: int
    """Of the counter, once they are in. Its higher qubits are spare until then."""
    is_kept: bool = False
    """Whether its adders stay, as the last batch's may."""

    @property
    def adders(self) -> int:
        """One input goes in as the carry, and the others are counted."""
        return self.size - 1 - (self.size - 1).bit_count()


def schedule(inputs: int, bits: int, ancillas: int, measure: bool) -> list[Batch]:
    """Return batches that count so many `inputs` modulo 2^`bits`, on `ancillas` qubits in all.

    It raises `NoCircuitError` if those are too few.
    """
    # As many ancillas as the counter has bits are left for its decoder.
    last = min(_largest_batch(ancillas - 2 * bits), inputs) if ancillas > 2 * bits else 0
    batches: list[Batch] = []
    done = 0
    while done < inputs - last:
        needed = min((done + 1).bit_length(), bits)
        while True:
            size = min(_best_size(needed, ancillas - needed, measure), inputs - last - done)
            if min((done + size).bit_length(), bits) <= needed:
                break
            needed += 1
        batches.append(Batch(size, needed))
        done += size
    return batches + [Batch(last, bits, is_kept=True)] * bool(last)


def toffolis(batches: Sequence[Batch], ancillas: int, measure: bool) -> tuple[int, int]:
    """Return the Toffolis that take T gates in `batches` and their mirror, and the qubits used."""
    costs = [_cost(batch, ancillas - batch.bits, measure) for batch in batches]
    return sum(cost for cost, _ in costs), max(used for _, used in costs)


def count_ones(
    builder: Builder, batches: Sequence[Batch], inputs: Sequence[int], ancillas: int
) -> list[int]:
    """Compute how many of the qubits `inputs` are 1, and return the count's qubits, lowest first.

    `batches` must be a `schedule` for so many `ancillas`. The enclosing scope undoes it all.
    """
    counter: list[int] = []
    done = 0
    for batch in batches:
        counter += [builder.ancilla() for _ in range(batch.bits - len(counter))]
        carry, *others = inputs[done : done + batch.size]
        clean = ancillas - batch.bits - _stored_carries(batch)
        if batch.is_kept:
            _add(builder, carry, _add_up(builder, others, batch.bits), counter, clean)
        else:
            with builder.scope():
                number = _add_up(builder, others, batch.bits)
                with builder.kept():
                    _add(builder, carry, number, counter, clean)
        done += batch.size
    return counter


def _largest_batch(adders: int) -> int:
    size = adders + 1
    while Batch(size + 1, 0).adders <= adders:
        size += 1
    return size


@lru_cache(maxsize=4096)
def _best_size(bits: int, spare: int, measure: bool) -> int:
    """Return the cheapest size per input. Adders and the increment share the `spare` qubits."""
    rates = []
    for for_increment in range(min(spare, bits) + 1):
        size = _largest_batch(spare - for_increment)
        try:
            rates.append((_cost(Batch(size, bits), spare, measure)[0] / size, -size))
        except NoCircuitError:
            continue
    if not rates:
        raise NoCircuitError
    return -min(rates)[1]


@lru_cache(maxsize=4096)
def _cost(batch: Batch, spare: int, measure: bool) -> tuple[int, int]:
    """Return the Toffolis of `batch` with its mirror, and its ancillas with the counter's."""
    width, adders = _width(batch), _stored_carries(batch)
    tally = Tally(1 + width + batch.bits, measure)
    _add(tally, 0, range(1, 1 + width), range(1 + width, tally.peak), spare - adders)
    total = adders * (1 if measure else 2) * (1 if batch.is_kept else 2)
    return total + tally.estimate.t // TOFFOLI.t, batch.bits + adders + tally.ancillas


def _width(batch: Batch) -> int:
    """Return the bits of the number that the adders of `batch` make."""
    return min((batch.size - 1).bit_length(), batch.bits)


def _stored_carries(batch: Batch) -> int:
    """Return the ancillas that the adders of `batch` take."""
    return sum((batch.size - 1) >> position for position in range(1, _width(batch)))


def _add_up(builder: Builder, column: list[int], bits: int) -> list[int]:
    """Count the qubits of `column` with adders, and return those of the count's low `bits`."""
    number: list[int] = []
    while column and len(number) < bits:
        total, *addends = column
        number.append(total)
        if len(number) < bits:
            pairs = (addends[at : at + 2] for at in range(0, len(addends), 2))
            column = [_adder(builder, total, pair) for pair in pairs]
        else:
            for addend in addends:
                builder.compute("cx", addend, total)
    return number


def _adder(builder: Builder, total: int, addends: Sequence[int]) -> int:
    """Add one or two qubits `addends` onto `total`, and return a new qubit with the carry."""
    if len(addends) == 1:
        carry = builder.conjoin(total, addends[0])
    else:
        for addend in addends:
            builder.compute("cx", total, addend)
        carry = builder.conjoin(*addends)
        builder.compute("cx", total, carry)
    for addend in addends:
        builder.compute("cx", addend, total)
    return carry


def _add(
    builder: Builder, carry: int, number: Sequence[int], counter: Sequence[int], clean: int
) -> None:
    """Add `number` and the qubit `carry` to `counter`, on at most `clean` ancillas.

    Each bit of the number holds a carry meanwhile.
    """
    if not number:
        _increment(builder, carry, None, counter, clean, builder.pool.under_condition(), [carry])
        return
    addend, bit = number[0], counter[0]
    builder.compute("cx", addend, bit)
    if len(counter) > 1:
        with builder.scope():
            builder.compute("cx", addend, carry)
            builder.compute("rccx", carry, bit, addend)
            with builder.kept():
                _add(builder, addend, number[1:], counter[1:], clean)
    builder.compute("cx", carry, bit)


def _increment(
    builder: Builder,
    control: int,
    partial: int | None,
    bits: Sequence[int],
    clean: int,
    known: ConditionallyClean,
    factors: Sequence[int],
) -> None:
    """Add the AND of `control` and any `partial` to `bits`, on at most `clean` ancillas.

    The `known` qubits are conditionally clean where the control is 1, and the `factors` are 1 where
    the AND is. A clean ancilla that takes the AND becomes the control, so the factors become known.
    """
    low, *higher = bits
    if partial is None:
        if higher:
            _increment(builder, control, low, higher, clean, known, [*factors, low])
        builder.compute("cx", control, low)
    elif not higher:
        builder.compute("rccx", control, partial, low)
    elif clean > 0 and (not known or len(higher) <= clean):
        with builder.scope():
            both = builder.conjoin(control, partial)
            known.add(factors)
            with builder.kept():
                _increment(builder, both, None, bits, clean - 1, known, [both])
    elif known:
        with builder.scope():
            both = conjoin_conditionally(builder, partial, low, known.take()[0])
            with builder.kept():
                _increment(builder, control, both, higher, clean, known, [*factors, low, both])
        builder.compute("rccx", control, partial, low)
    else:
        raise NoCircuitError
