"""Compares the models of random programs with Python.

python -m tests.frontend.programs.generator START STOP
python -m tests.frontend.programs.generator --show SEED
"""

import argparse
import contextlib
import random
import re
import sys
import tempfile
import warnings
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import xmdd
from tests.frontend.programs.programs import KEY_BITS, write_program

FAILURES = ("caught", "wrong", "crashed")
KINDS = ("agreed", "refused", *FAILURES)
HIDDEN_SAMPLES = 12
RANDOM_SAMPLES = 24


class Outcome(NamedTuple):
    kind: str
    detail: str = ""


def load(program, path):
    """The program's function. It is given a file, as a user's would have."""
    path.write_text(program.text)
    scope = {"__name__": path.stem}
    exec(compile(program.text, str(path), "exec"), scope)
    return scope["f"]


def draw(rng, width):
    if isinstance(width, xmdd.Bytes):
        return rng.randbytes(width.length)
    if isinstance(width, xmdd.Signed):
        return rng.getrandbits(width.width) - (1 << width.width - 1)
    return rng.getrandbits(width)


def samples(program, seed):
    """Inputs at the hidden constant, one bit away from it, and anywhere."""
    rng = random.Random(seed)
    keys = [program.hidden] * HIDDEN_SAMPLES
    keys += [program.hidden ^ 1 << bit for bit in range(KEY_BITS)]
    keys += [rng.getrandbits(KEY_BITS) for _ in range(RANDOM_SAMPLES)]
    for k in keys:
        yield {name: draw(rng, width) for name, width in program.widths.items()} | {"k": k}


def compare(model, function, values):
    """How the model differs from Python on these inputs, if it does."""
    outputs = model.evaluate(model.encode(**values))
    try:
        expected = function(**values)
    except Exception as error:
        return outputs and f"at {values}, Python raises {error!r}, but the outputs are not 0"
    got = model.decode_outputs(outputs)
    return got != expected and f"at {values}, Python gives {expected}, the model {got}"


def judge_refusal(message, function, inputs):
    # xmdd's own check stopped that model, but the tracer had still built a wrong one.
    if "but its trace" in message:
        return Outcome("caught", message)
    if "raises an exception on every input" in message:
        for values in inputs:
            with contextlib.suppress(Exception):
                return Outcome(
                    "wrong", f"at {values}, Python gives {function(**values)}: {message}"
                )
    return Outcome("refused", message)


def check(seed, folder):
    program = write_program(seed)
    with warnings.catch_warnings(action="ignore"):
        function = load(program, folder / f"program{seed}.py")
        try:
            try:
                # No examples are given: they would show the tracer the hidden constant.
                model = xmdd.from_program(function, program.widths)
            except xmdd.XmddError as refusal:
                return judge_refusal(str(refusal), function, samples(program, seed))
            for values in samples(program, seed):
                if difference := compare(model, function, values):
                    return Outcome("wrong", difference)
        except Exception as error:
            return Outcome("crashed", f"{type(error).__name__}: {error}")
    return Outcome("agreed")


def without_place(message):
    first = message.partition("\n")[0]
    return re.sub(r"\S+\.py(, line \d+|:\d+)?[:,]? ?", "", first)


def report(outcomes):
    for kind in KINDS:
        found = {seed: outcome.detail for seed, outcome in outcomes.items() if outcome.kind == kind}
        yield f"{kind}: {len(found)}"
        if kind in FAILURES:
            yield from (f"  seed {seed}: {detail}" for seed, detail in found.items())
        elif kind == "refused":
            groups = defaultdict(list)
            for seed, detail in found.items():
                groups[without_place(detail)].append(seed)
            for message, seeds in sorted(groups.items(), key=lambda group: -len(group[1])):
                yield f"  {len(seeds):5}  {message} (first at seed {seeds[0]})"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("start", type=int, nargs="?", default=0)
    parser.add_argument("stop", type=int, nargs="?", default=150)
    parser.add_argument("--show", type=int, metavar="SEED", help="print a program and its widths")
    options = parser.parse_args()
    if options.show is not None:
        program = write_program(options.show)
        print(f"{program.text}\n# widths: {program.widths}\n# hidden: k = {program.hidden}")
        return 0
    with tempfile.TemporaryDirectory() as folder:
        outcomes = {seed: check(seed, Path(folder)) for seed in range(options.start, options.stop)}
    print(*report(outcomes), sep="\n")
    return int(any(outcome.kind in FAILURES for outcome in outcomes.values()))


if __name__ == "__main__":
    sys.exit(main())
