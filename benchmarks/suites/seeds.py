"""Search for the seeds that give the shortest schedules, and print the module that lists them.

    python -m benchmarks seeds > seeds.txt && mv seeds.txt xmdd/synthesis/dense/seeds.py

Run it after any change to how a schedule is drawn. It takes about a minute.
"""

from collections.abc import Iterator, Sequence
from itertools import count

from benchmarks.harness.tables import Report
from xmdd.gf2 import rank
from xmdd.synthesis.dense.schedule import Schedule
from xmdd.synthesis.dense.shortcut import cubic_supplies, reach

_TRIED = {4: 100, 5: 400, 6: 400, 7: 100, 8: 30}
_STEP_IN_CX = 200
"""T gates come first, so a step outweighs many CX gates."""

_HEADER = '''"""Seeds that give short schedules, by inputs and then by extra wires.

`python -m benchmarks seeds` writes this file. Any seed gives an exact circuit.
"""
'''


def expected_steps(schedule: Schedule) -> float:
    """The mean steps for a random table, a shortcut counting as two."""
    chances = {len(schedule.steps): 1.0}
    for steps, missing in enumerate(schedule.missing):
        chances[steps] = max(chances.get(steps, 0), 2.0**-missing)
        if reach(schedule.wires) and steps + 2 < len(schedule.steps):
            covered = min(rank(cubic_supplies(schedule, steps)), reach(schedule.wires))
            chances[steps + 2] = 2.0 ** (covered - missing)
    mean, done = 0.0, 0.0
    for steps, chance in sorted(chances.items()):
        mean += steps * max(chance - done, 0)
        done = max(done, chance)
    return mean


def score(schedule: Schedule) -> float:
    if not schedule.is_complete:
        return float("inf")
    cnots = sum(len(toffoli.cnots) for toffoli in schedule.fills + schedule.steps)
    return _STEP_IN_CX * expected_steps(schedule) + 2 * cnots


def best_seeds(inputs: int, tried: int) -> Iterator[int]:
    """The best seed for each number of extra wires, until no step is needed."""
    for extra in count():
        seed = min(range(tried), key=lambda seed: score(Schedule(inputs, extra, seed)))
        yield seed
        if not Schedule(inputs, extra, seed).steps:
            return


def report(inputs: Sequence[int] = tuple(_TRIED)) -> Report:
    yield f"{_HEADER}\nGOOD_SEEDS: dict[int, tuple[int, ...]] = {{"
    yield from (f"    {n}: {tuple(best_seeds(n, _TRIED[n]))}," for n in _TRIED if n in inputs)
    yield "}"
