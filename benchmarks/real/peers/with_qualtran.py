"""Qualtran's bloqs, priced by its own formulas: several have no circuit. An AND is 4 T."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from qualtran import QUInt
from qualtran.bloqs import arithmetic
from qualtran.bloqs.data_loading import QROM, QROAMClean
from qualtran.bloqs.mcmt import And, MultiAnd
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value

from benchmarks.real.peers import Attempt


def factoring(bits: int, number: int) -> Iterator[Attempt]:
    test = arithmetic.EqualsAConstant(2 * bits, number)
    yield _priced([arithmetic.Product(bits, bits)], test, held=2 * bits)


def sum_below(bits: int) -> Iterator[Attempt]:
    test = arithmetic.comparison.LinearDepthGreaterThan(bits + 1, signed=False)
    yield _priced([arithmetic.OutOfPlaceAdder(bits)], test, held=bits + 2)


def subset_sum(weights: list[int], goal: int) -> Iterator[Attempt]:
    """Each weight is loaded by CX gates, and added to a total that grows as it must."""
    sizes = [sum(sorted(weights)[:end]).bit_length() for end in range(2, len(weights) + 1)]
    adders = [arithmetic.Add(QUInt(size)) for size in sizes]
    yield _priced(adders, arithmetic.EqualsAConstant(sizes[-1], goal), held=2 * sizes[-1])


def colouring(nodes: int, edges: list[Any], banned: list[Any]) -> Iterator[Attempt]:
    tests = len(edges) + len(banned)
    yield _priced([*[And()] * tests, MultiAnd((1,) * tests)], None, held=2 * tests - 1)


def cnf(variables: int, clauses: list[list[int]]) -> Iterator[Attempt]:
    ands = sum(map(len, clauses)) - 1
    yield _priced([And()] * ands, None, held=ands)


def key_search(plain: list[int], rounds: int, cipher: list[int]) -> Iterator[Attempt]:
    """The first round adds two constants."""
    test = arithmetic.EqualsAConstant(16, cipher[0] | cipher[1] << 8)
    yield _priced([arithmetic.Add(QUInt(8))] * (rounds - 1), test, held=16)


def table(rows: list[int], bits: int) -> Iterator[Attempt]:
    data, inputs = np.array(rows), len(rows).bit_length() - 1
    yield _priced([], QROM.build_from_data(data, target_bitsizes=(bits,)), held=0)
    for block in range(1, inputs):
        load = QROAMClean.build_from_data(data, target_bitsizes=(bits,), log_block_sizes=(block,))
        undo = min(_t(load.adjoint().with_log_block_sizes((each,))) for each in range(inputs))
        yield Attempt(int(get_cost_value(load, QubitCount())) - inputs, t=_t(load) + undo)


def _priced(computed: Sequence[Any], middle: Any, held: int) -> Attempt:
    """Some bloqs, one more, and the first ones undone, beside `held` qubits of results."""
    bloqs = [*computed, *(bloq.adjoint() for bloq in computed), *filter(None, [middle])]
    scratch = max(get_cost_value(b, QubitCount()) - b.signature.n_qubits() for b in set(bloqs))
    return Attempt(held + int(scratch), t=sum(map(_t, bloqs)))


def _t(bloq: Any) -> int:
    return int(get_cost_value(bloq, QECGatesCost()).total_t_count(ts_per_cswap=4))
