import pytest

from benchmarks.real import report, runs
from benchmarks.real.__main__ import main
from benchmarks.real.problems import Problem

SUM = Problem("sum", "sum_below", {"bits": 3}, is_search=True)


@pytest.mark.slow
def test_a_run_writes_its_report_and_resumes(tmp_path, capsys):
    pytest.importorskip("qiskit")
    arguments = ["--only", "Sudoku", "--peers", "Qiskit", "--jobs", "1", "--output", str(tmp_path)]
    main(arguments)
    first = (tmp_path / "real.md").read_text(encoding="utf-8")
    main(arguments)
    assert "| Sudoku, 4 by 4 | Qiskit | sampled | no |" in first
    assert capsys.readouterr().out.count(first.partition("## xmdd over")[2]) == 2


def test_a_peers_wrong_circuit_is_not_counted():
    figures = runs._checked(SUM.model(), 0, [["cx", [0, 9], None]], None, 1.0, 1.0)
    assert figures.t is None
    assert figures.check.startswith("wrong")


def test_a_loss_stays_in_the_table():
    theirs, ours = runs.Figures("proved", t=10, ancillas=1), runs.Figures("proved", t=11)
    assert "10 → 11 **loss**" in report.side_by_side([report.Match("p", "q", False, theirs, ours)])
