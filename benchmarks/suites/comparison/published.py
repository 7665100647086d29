"""Figures quoted from Hong et al., "Oracle Synthesis Based on X-Map Decision Diagrams"."""


def _from(first: int, *values: float) -> dict[int, float]:
    return dict(enumerate(values, first))


MEANS = {
    ("XMDD", "t"): _from(2, 3.5, 14.3, 52.3, 137.8, 400.0, 1081, 2492, 7250, 16184),
    ("XMDD", "cx"): _from(2, 3.6, 14.6, 50.3, 126.7, 358.8, 936, 2142, 6196, 13791),
    ("ESOP", "t"): _from(2, 3.5, 18.1, 58.5, 179.0, 552.5, 1657, 4943, 14327, 38579),
    ("ESOP", "cx"): _from(2, 3.8, 16.3, 50.8, 152.5, 466.7, 1400, 4196, 12206, 32929),
    ("Qiskit", "t"): _from(2, 5.3, 25.0, 78.2, 307.7, 974.7, 3708, 10973),
    ("Qiskit", "cx"): _from(2, 5.0, 22.0, 66.5, 258.3, 823.0, 3171, 9390),
}
"""By tool and count, and then by the number of inputs."""

LOWER_SHARES = {
    ("ESOP", "t"): _from(2, 0, 46.5, 61.5, 79.2, 91.8, 98.5, 100, 100, 100),
    ("ESOP", "cx"): _from(2, 25, 52.7, 49.3, 71.0, 87.6, 98.0, 100, 100, 100),
    ("Qiskit", "t"): _from(2, 12.5, 56.2, 85.1, 98.7, 100, 100, 100),
    ("Qiskit", "cx"): _from(2, 37.5, 60.9, 73.2, 98.0, 100, 100, 100),
}
"""The percentage of functions on which the paper's method has fewer gates than the peer."""

BEST_ORDER_SHARES = _from(3, 99.7, 91.4, 98.5, 99.6, 100)
"""The percentage with fewer or equal T in the best order. The paper does not say than what."""
