"""Seeds that give short schedules, by inputs and then by extra wires.

`python -m benchmarks seeds` writes this file. Any seed gives an exact circuit.
"""

GOOD_SEEDS: dict[int, tuple[int, ...]] = {
    4: (0, 0, 0),
    5: (3, 39, 1, 305, 5),
    6: (79, 183, 35, 175, 362, 67, 24, 252),
    7: (54, 23, 10, 33, 62, 33, 73, 23, 62, 90, 90, 90),
    8: (26, 15, 2, 20, 10, 7, 7, 23, 28, 0, 4, 2, 2, 2, 2, 4, 2, 4),
}
