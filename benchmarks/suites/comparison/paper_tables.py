"""The paper's experiments, beside its published figures."""

from benchmarks.harness.tables import ABSENT, Table, cells
from benchmarks.peers import ESOP, QISKIT_ONE_SPARE
from benchmarks.suites.comparison import published
from benchmarks.suites.comparison.statistics import mean, shares
from benchmarks.suites.comparison.trials import BEST_ORDER, PAPER, Trial

_COUNTS = ("t", "cx")
_BASELINES = {"ESOP": ESOP.name, "Qiskit": QISKIT_ONE_SPARE.name}


def means(trials: list[Trial]) -> Table:
    """Mean T / CX, measured and quoted, of the paper's three tools."""
    tools = {"XMDD": PAPER, **_BASELINES}
    rows = []
    for trial in trials:
        row: list[object] = [trial.n]
        for theirs, ours in tools.items():
            row.append(cells(*(mean(trial.results.get(ours, []), count) for count in _COUNTS)))
            row.append(cells(*(published.MEANS[theirs, count].get(trial.n) for count in _COUNTS)))
        rows.append(row)
    titles = (title for name in ("`paper`", *_BASELINES) for title in (name, "quoted"))
    return Table("The paper: mean T / CX on one ancilla", ["n", *titles], rows, words=0)


def shares_table(trials: list[Trial]) -> Table:
    """Percentages lower / same / higher, and in brackets the quoted percentage lower."""
    columns = [(name, count) for name in _BASELINES for count in _COUNTS]
    rows = [[trial.n, *(_shares(trial, *column) for column in columns)] for trial in trials]
    titles = ["n", *(f"{name}, {count.upper()}" for name, count in columns)]
    return Table("The paper: % lower / same / higher (quoted % lower)", titles, rows, words=0)


def _shares(trial: Trial, baseline: str, count: str) -> str:
    found = shares(trial.results[PAPER], trial.results.get(_BASELINES[baseline], []), count)
    quoted = published.LOWER_SHARES[baseline, count].get(trial.n)
    return f"{cells(*found) or ABSENT} ({cells(quoted)})"


def orders(trials: list[Trial]) -> Table:
    """What the best of all variable orders gains."""
    rows = []
    for trial in trials:
        if best := trial.results.get(BEST_ORDER):
            given = trial.results[PAPER][: len(best)]
            against_esop = shares(best, trial.results.get(ESOP.name, []), "t")
            rows.append(
                [
                    trial.n,
                    len(best),
                    *(cells(*(mean(each, count) for count in _COUNTS)) for each in (given, best)),
                    cells(*shares(best, given, "t")),
                    sum(against_esop[:2]) if against_esop else None,
                    published.BEST_ORDER_SHARES.get(trial.n),
                ]
            )
    titles = ["n", "Functions", "Given order, T / CX", "Best order, T / CX"]
    titles += ["T lower / same / higher, %", "T at most ESOP's, %", "quoted"]
    return Table("The paper: the best variable order", titles, rows, words=0)
