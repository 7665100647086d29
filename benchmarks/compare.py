"""Give the same functions to xmdd and its peers, check every circuit, and write tables and plots.

    python -m benchmarks.compare [--size quick|full] [--jobs N | --scheduler ADDRESS]

Run it again after an interruption, and it goes on where it stopped.
"""

import argparse
import sys
from collections.abc import Sequence
from hashlib import sha256

from benchmarks.comparison.executors import executor_for
from benchmarks.comparison.experiments import SIZES, run_trial
from benchmarks.comparison.peers import PEERS
from benchmarks.comparison.report import write_report
from benchmarks.comparison.sweep import Sweep
from benchmarks.fetch import NO_MODELS, model_paths
from benchmarks.models import Figures, figures
from benchmarks.options import add_sweep_arguments, parser_for, positive, show_progress
from benchmarks.real.problems import EPFL, ISCAS

_ELSEWHERE = (*EPFL, *ISCAS, "aes_128", "bdd4va_LargeAutomotive")
"""`benchmarks.real` and `benchmarks.large` take these files."""


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = parser_for(__doc__)
    add = parser.add_argument
    add("--size", choices=SIZES, default="quick", help="full is 20,000 functions of each size")
    add("--inputs", type=int, nargs="+", choices=range(2, 11), default=range(2, 11), metavar="N")
    add("--samples", type=positive, help="at most this many functions of each size from 4 up")
    add("--no-models", action="store_true", help="leave out the real models")
    add_sweep_arguments(parser)
    return parser.parse_args(argv)


def real_models(sweep: Sweep) -> dict[str, Figures]:
    paths = [path for path in model_paths() if path.name.split(".")[0] not in _ELSEWHERE]
    items = {f"{path.name} {sha256(path.read_bytes()).hexdigest()[:12]}": path for path in paths}
    found = sweep.each("models", ["xmdd"], figures, items)
    return {path.name: Figures(*each) for path, each in zip(items.values(), found, strict=True)}


def describe(sweep: Sweep) -> list[str]:
    """The run's settings, and the peers that it lacks."""
    present = (f"{name} {version}" for name, version in sweep.versions.items() if version)
    absent = {peer.software for peer in PEERS if not sweep.versions[peer.software.name]}
    return [
        f"Seed {sweep.seed}; {'; '.join(present)}",
        *sorted(f"{software.name} is missing: {software.install}" for software in absent),
    ]


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse(argv)
    size, trials = SIZES[arguments.size], []
    with executor_for(arguments.jobs, arguments.scheduler) as executor:
        sweep = Sweep(arguments.output / "journal", arguments.seed, executor, show_progress)
        notes = describe(sweep)
        print(*notes, sep="\n", file=sys.stderr)
        for n in sorted(set(arguments.inputs)):
            samples = min(size.samples[n], arguments.samples or size.samples[n])
            trials.append(run_trial(sweep, n, samples, size.reordered.get(n, 0)))
            print(f"n = {n}: {len(trials[-1].functions):,} functions done", file=sys.stderr)
        models = {} if arguments.no_models else real_models(sweep)
    if not model_paths():
        notes.append(f"No real models: {NO_MODELS}")
    print(write_report(arguments.output, trials, models, notes))
    print(f"{sweep.computed:,} new results; all is in {arguments.output}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("interrupted; the same command resumes")
