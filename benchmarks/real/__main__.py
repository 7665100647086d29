"""Give real problems to xmdd and its peers, check every circuit, and write tables and a plot.

    python -m benchmarks.real [--only WORD ...] [--jobs N | --scheduler ADDRESS]

Run it again after an interruption, and it goes on where it stopped. For a peer in an environment
of its own, set QRISP_PYTHON or QLASSKIT_PYTHON to that environment's interpreter.
"""

import sys
from collections.abc import Iterator, Sequence
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from benchmarks.comparison.executors import executor_for
from benchmarks.comparison.sweep import Sweep
from benchmarks.fetch import NO_MODELS
from benchmarks.options import add_sweep_arguments, parser_for, show_progress
from benchmarks.real import report
from benchmarks.real.problems import Problem, problems
from benchmarks.real.runs import NOT_EXPRESSED, PEERS, Figures, Peer, ours, theirs
from benchmarks.timing import machine
from xmdd.support.files import write_whole


def our_figures(sweep: Sweep, jobs: list[tuple[Problem, int | str, bool]]) -> list[Figures]:
    keys = [f"{problem.name}, {ancillas}, {measure}" for problem, ancillas, measure in jobs]
    found = sweep.each("real xmdd", ["xmdd"], ours, dict(zip(keys, jobs, strict=True)))
    return [Figures(*each) for each in found]


def matches_with(sweep: Sweep, peer: Peer, chosen: list[Problem]) -> Iterator[report.Match]:
    module = Path(__file__).with_name("peers") / f"with_{peer.package}.py"
    digest = sha256(module.read_bytes()).hexdigest()[:8]
    jobs = {problem.name: (peer, problem) for problem in chosen}
    found = sweep.each(f"real {peer.name} {digest}", [peer.name], theirs, jobs)
    for problem, values in zip(chosen, found, strict=True):
        figures, mine = Figures(*values), None
        if figures.ancillas is not None:
            (mine,) = our_figures(sweep, [(problem, figures.ancillas, peer.measure)])
        if figures != NOT_EXPRESSED:
            yield report.Match(problem.name, peer.name, peer.measure, figures, mine)


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--only", nargs="+", default=[""], metavar="WORD", help="in their names")
    parser.add_argument("--peers", nargs="*", choices=[peer.name for peer in PEERS])
    add_sweep_arguments(parser)
    arguments = parser.parse_args(argv)
    every = problems(arguments.seed)
    chosen = [each for each in every if any(word in each.name for word in arguments.only)]
    notes = [machine(), *[NO_MODELS] * all(each.kind != "netlist" for each in every)]
    matches: list[report.Match] = []
    with executor_for(arguments.jobs, arguments.scheduler) as executor:
        sweep = Sweep(arguments.output / "journal", arguments.seed, executor, show_progress)
        free = our_figures(sweep, [(problem, "any", True) for problem in chosen])
        for peer in PEERS:
            if arguments.peers is None or peer.name in arguments.peers:
                version = sweep.versions[peer.name] = peer.version()
                notes.append(f"{peer.name} {version or 'is not installed'}")
                matches += matches_with(sweep, peer, chosen) if version else ()
    names = [problem.name for problem in chosen]
    matches.sort(key=lambda each: names.index(each.problem))
    sections = {
        "Run": "\n".join(f"- {note}" for note in notes),
        "xmdd over the peer, as geometric means": report.summary(matches),
        "The peer → xmdd on the peer's terms": report.side_by_side(matches),
        "Peers with no circuit": report.failures(matches),
        "xmdd with any ancillas and measurement": report.alone(dict(zip(names, free, strict=True))),
    }
    text = "\n".join(f"## {title}\n\n{body}\n" for title, body in sections.items())
    write_whole(arguments.output / "real.md", text)
    (arguments.output / "real.png").unlink(missing_ok=True)
    if matches and find_spec("matplotlib"):
        report.plot(matches, arguments.output / "real.png")
    print(text)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("interrupted; the same command resumes")
