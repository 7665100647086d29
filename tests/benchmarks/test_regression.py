import shutil
from contextlib import nullcontext

import pytest

from benchmarks.__main__ import main
from benchmarks.harness.runs import Figures
from benchmarks.harness.worker import CHECKOUT
from benchmarks.suites import regression
from benchmarks.suites.regression import Pair, mean_ratio, rises

REFUSED, CRASHED = Figures("no circuit; it needs 3 ancillas"), Figures("KeyError: 3")


def built(t=100, cx=100, seconds=1.0):
    return Figures("unchecked", t, cx, 5, 1, t, seconds)


@pytest.mark.parametrize(
    ("old", "new", "is_kept"),
    [
        (built(100), built(101), True),
        (built(100), built(102), False),
        (built(), REFUSED, False),
        (REFUSED, built(), True),
        (REFUSED, REFUSED, True),
        (REFUSED, CRASHED, False),
    ],
)
def test_t_may_rise_by_one_percent_and_no_circuit_may_be_lost(old, new, is_kept):
    assert Pair("case", old, new).keeps_t == is_kept


@pytest.mark.parametrize(
    ("seconds", "speedup", "is_kept"),
    [(1.2, None, True), (1.3, None, False), (0.12, 8, True), (0.13, 8, False)],
)
def test_time_may_rise_by_noise_alone_unless_a_speedup_is_promised(seconds, speedup, is_kept):
    assert Pair("case", built(), built(seconds=seconds), speedup).keeps_time == is_kept


def test_the_mean_is_over_the_cases_where_both_have_a_circuit():
    pairs = [Pair("", built(), new) for new in (built(cx=400), built(), REFUSED)]
    assert mean_ratio(pairs, "cx") == pytest.approx(2)


@pytest.mark.parametrize(
    ("freer", "figures", "count"),
    [
        ((2, False, "t"), built(t=101), 1),
        ((2, False, "t"), built(cx=101), 0),
        ((2, False, "t"), REFUSED, 1),
        ((1, True, "t"), built(t=101), 1),
        ((1, False, "cx"), built(cx=101), 1),
        ((1, False, "cx"), built(t=101), 0),
        (("auto", False, "t"), built(t=101), 0),
    ],
)
def test_a_rise_counts_only_in_what_was_asked_for(freer, figures, count):
    assert len(list(rises({(1, False, "t"): built(), freer: figures}))) == count


@pytest.fixture
def cheaper_revision(tmp_path, monkeypatch):
    """A copy of xmdd that measures whether it may or not, and so has fewer T gates."""
    for package in ("xmdd", "backends"):
        shutil.copytree(CHECKOUT / package, tmp_path / package)
    with (tmp_path / "xmdd" / "__init__.py").open("a", encoding="utf-8") as file:
        file.write("import functools\nsynthesize = functools.partial(synthesize, measure=True)\n")
    monkeypatch.setattr(regression, "checked_out", lambda revision: nullcontext(tmp_path))


@pytest.mark.usefixtures("cheaper_revision")
def test_a_cheaper_revision_fails_the_run(tmp_path, capsys):
    only = ["--only", "table5/net40", "--repeats", "1"]
    assert main(["regression", *only, "--output", str(tmp_path)]) == 1
    assert "| recorded/table5/net40 | 16 → 31 **MISSED** |" in capsys.readouterr().out


@pytest.mark.usefixtures("cheaper_revision")
def test_the_costs_that_are_recorded_are_the_revisions(tmp_path):
    path = tmp_path / "costs.csv"
    path.write_text("model,settings\ntable5,net40\n")
    main(["regression", "--record", str(path)])
    assert path.read_text().startswith("model,settings,t,cx,qubits,t_depth\ntable5,net40,16,")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_an_unknown_revision_is_refused():
    with pytest.raises(SystemExit, match="cannot check out no-such-revision"):
        main(["regression", "--revision", "no-such-revision"])
