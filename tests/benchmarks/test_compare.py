import csv

import pytest

from benchmarks.__main__ import main
from benchmarks.cases.case import function
from benchmarks.harness.runs import Figures
from benchmarks.peers import SOFTWARE
from benchmarks.suites.comparison import peer_tables
from benchmarks.suites.comparison.statistics import mean, shares
from benchmarks.suites.comparison.trials import Trial


def _proved(t, cx):
    return Figures("proved", t, cx, ancillas=1)


OURS = [_proved(1, 9), _proved(2, 2), _proved(4, 1), Figures("no circuit"), Figures("not run")]
THEIRS = [*[_proved(2, 2)] * 4, Figures("wrong")]
TRIAL = Trial(4, [function(4, k) for k in range(5)], {"ESOP": THEIRS}, {"ESOP": OURS})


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
    assert "| ESOP | 1/1/1+1 |" in peer_tables.outcomes([TRIAL], "t").lines()
    assert "1 circuits failed" in peer_tables.refused([TRIAL])[0]


def _run(folder):
    main(["compare", "--inputs", "2", "--jobs", "1", "--output", str(folder)])
    return (folder / "compare.md").read_text(encoding="utf-8")


def test_missing_peers_are_reported_with_the_way_to_install_them(tmp_path, monkeypatch, capsys):
    bare = {"xmdd": "0", "benchmarks": "0", **{software.name: None for software in SOFTWARE}}
    monkeypatch.setattr("benchmarks.harness.runner.versions", lambda: bare)
    monkeypatch.setattr("benchmarks.suites.compare.find_spec", lambda name: None)
    report = _run(tmp_path)
    for advice in ("apt install berkeley-abc", "install qualtran", "install qiskit", "matplotlib"):
        assert advice in report
    assert _run(tmp_path).startswith(report.rpartition("|")[0])
    assert capsys.readouterr().err.splitlines()[-1].endswith("; 0 new results so far")


@pytest.mark.slow
def test_the_papers_mean_t_for_two_inputs_is_reproduced(tmp_path):
    pytest.importorskip("matplotlib")
    report = _run(tmp_path)
    assert "| paper | 3.5 |" in report
    assert (tmp_path / "comparison.png").read_bytes().startswith(b"\x89PNG")
    with (tmp_path / "losses.csv").open(newline="") as file:
        assert [loss for loss in csv.DictReader(file) if loss["count"] == "t"] == []
