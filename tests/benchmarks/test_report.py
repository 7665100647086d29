import csv

import pytest

from benchmarks import compare
from benchmarks.comparison import peer_tables, sweep
from benchmarks.comparison.experiments import Trial
from benchmarks.comparison.results import Result
from benchmarks.comparison.statistics import mean, shares
from benchmarks.functions import Function
from benchmarks.markdown import row
from benchmarks.models import figures, model_table, refusal_table

OURS = [Result(1, 9, 1), Result(2, 2, 1), Result(4, 1, 1), Result(fault="none"), Result(fault="-")]
THEIRS = [*[Result(2, 2, 1)] * 4, Result(fault="wrong")]
TRIAL = Trial(4, [Function(4, k, k) for k in range(5)], {"ESOP": THEIRS}, {"ESOP": OURS})


def test_having_no_circuit_counts_as_higher_and_a_failed_peer_not_at_all():
    assert shares(OURS, THEIRS, "t") == [25, 25, 50]
    assert mean(THEIRS, "t") == 2


def test_every_loss_is_listed():
    _, *losses = peer_tables.losses([TRIAL])
    assert [(each[2], *each[-3:]) for each in losses] == [
        ("0x0", "cx", 2, 9),
        ("0x2", "t", 2, 4),
        ("0x3", "t", 2, None),
        ("0x3", "cx", 2, None),
    ]
    assert "| ESOP | 1/1/1+1 |" in peer_tables.outcomes([TRIAL], "t")
    assert "1 circuits failed" in peer_tables.refused([TRIAL])[0]


def test_a_cell_cannot_break_its_table():
    assert row(["a|b\n<c>", 1234.6, 2.25, None]) == r"| a\|b &lt;c> | 1,235 | 2.2 | - |"


def test_a_model_is_measured_and_a_bad_file_is_listed_as_refused(tmp_path):
    (tmp_path / "and.pla").write_text(".i 3\n.o 1\n111 1\n.e\n")
    (tmp_path / "bad.pla").write_text(".i 3\n.o 1\n11 1 0 0 1\n.e\n")
    found = {path.name: figures(path) for path in tmp_path.iterdir()}
    assert "| and.pla | 3 | 1 | 3 | 3 | 6 | 8 |" in model_table(found)
    assert "bad.pla" not in model_table(found)
    assert "bad.pla" in refusal_table(found)
    assert str(tmp_path) not in refusal_table(found)


def _run(folder):
    compare.main(["--inputs", "2", "--jobs", "1", "--no-models", "--output", str(folder)])
    return (folder / "report.md").read_text(encoding="utf-8")


def test_missing_peers_are_reported_with_the_way_to_install_them(tmp_path, monkeypatch, capsys):
    bare = {"xmdd": "0", "benchmarks": "0", "ABC": None, "Qiskit": None, "Qualtran": None}
    monkeypatch.setattr(sweep, "versions", lambda: bare)
    monkeypatch.setattr("benchmarks.comparison.report.find_spec", lambda name: None)
    report = _run(tmp_path)
    for advice in ("apt install berkeley-abc", "install qualtran", "install qiskit", "matplotlib"):
        assert advice in report
    assert _run(tmp_path) == report
    assert capsys.readouterr().err.splitlines()[-1].startswith("0 new results")


@pytest.mark.slow
def test_the_papers_mean_t_for_two_inputs_is_reproduced(tmp_path):
    pytest.importorskip("matplotlib")
    report = _run(tmp_path)
    assert "| paper | 3.5 |" in report
    assert (tmp_path / "comparison.png").read_bytes().startswith(b"\x89PNG")
    with (tmp_path / "losses.csv").open(newline="") as file:
        assert [loss for loss in csv.DictReader(file) if loss["count"] == "t"] == []
