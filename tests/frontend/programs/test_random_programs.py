import contextlib

import pytest

from tests.frontend.programs.generator import FAILURES, check, load, report, samples
from tests.frontend.programs.programs import write_program

SEEDS = 150
BATCH = 50


@pytest.mark.parametrize("start", range(0, SEEDS, BATCH))
def test_random_programs_mean_what_python_means(start, tmp_path):
    outcomes = {seed: check(seed, tmp_path) for seed in range(start, start + BATCH)}
    kinds, summary = [outcome.kind for outcome in outcomes.values()], "\n".join(report(outcomes))
    assert not set(kinds) & set(FAILURES), summary
    assert kinds.count("agreed") > BATCH / 2, summary


@pytest.mark.filterwarnings("ignore")
def test_most_random_programs_return_from_a_branch_that_only_their_constant_takes(tmp_path):
    reached = 0
    for seed in range(SEEDS):
        program, marked = write_program(seed), set()
        function = load(program, tmp_path / f"program{seed}.py")
        for values in samples(program, seed):
            with contextlib.suppress(ArithmeticError, LookupError, RuntimeError, ValueError):
                if function(**values)[0]:
                    marked.add(values["k"])
        assert marked <= {program.hidden}, program.text
        reached += len(marked)
    assert reached > 0.9 * SEEDS
