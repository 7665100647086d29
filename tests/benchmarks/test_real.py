import pytest

from benchmarks.__main__ import main
from benchmarks.harness.runs import Figures
from benchmarks.suites import real


@pytest.mark.slow
def test_a_run_writes_its_report_and_resumes(tmp_path, capsys):
    pytest.importorskip("qiskit_aer")
    arguments = ["--only", "Sudoku", "--peers", "Qiskit", "--jobs", "1", "--output", str(tmp_path)]
    main(["real", *arguments])
    first = (tmp_path / "real.md").read_text(encoding="utf-8")
    main(["real", *arguments])
    assert "| Sudoku, 4 by 4 | Qiskit | sampled | no |" in first
    assert capsys.readouterr().out.count(first.rpartition("|")[0]) == 2


def test_a_loss_stays_in_the_table():
    theirs, ours = Figures("proved", t=10, ancillas=1), Figures("proved", t=11, ancillas=1)
    (row,) = real.side_by_side([real.Match("p", "q", False, theirs, ours)]).rows
    assert "10 → 11 **loss**" in row
