import pkgutil

import pytest

from benchmarks import suites
from benchmarks.__main__ import BENCHMARKS, main
from benchmarks.cases.builders import WRITERS
from benchmarks.cases.case import Case, chosen, public_file
from benchmarks.harness.tables import Table, judged, row, write_report
from benchmarks.suites import earnings


def test_the_help_lists_every_benchmark(capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    modules = {each.name for each in pkgutil.iter_modules(suites.__path__) if not each.ispkg}
    assert modules == set(BENCHMARKS) <= set(capsys.readouterr().out.split())


@pytest.mark.parametrize("name", BENCHMARKS)
def test_every_benchmark_describes_its_flags(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([name, "--help"])
    assert capsys.readouterr().out.startswith(f"usage: python -m benchmarks {name} ")


def test_a_cell_cannot_break_its_table():
    assert row(["a|b\n<c>", 1234.6, 2.25, None]) == r"| a\|b &lt;c> | 1,235 | 2.2 | - |"


def test_a_report_is_printed_and_kept_and_its_misses_are_counted(tmp_path, capsys):
    table = Table("Title", ["Case", "T"], [["a", judged(1, True)], ["b", judged(2, False)]])
    assert write_report(iter([table, "A note"]), tmp_path / "report.md") == 1
    text = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert text == capsys.readouterr().out
    assert "|---|--:|\n| a | 1 |\n| b | 2 **MISSED** |\n\nA note\n" in text


def test_a_case_that_lacks_its_file_is_skipped_with_the_way_to_get_it(capsys):
    assert chosen([public_file("pla/absent.pla")]) == []
    assert "python -m benchmarks fetch" in capsys.readouterr().err


@pytest.mark.parametrize("kind", WRITERS)
def test_a_case_that_is_written_to_a_file_loads(kind):
    assert len(Case(kind, kind, {"size": 12}).model().outputs) == 1


def test_a_model_file_is_measured(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("XMDD_MODELS", str(tmp_path))
    (tmp_path / "pla").mkdir()
    (tmp_path / "pla" / "alu4.pla").write_text(".i 3\n.o 1\n111 1\n.e\n")
    assert main(["files", "--only", "alu4", "--jobs", "1", "--output", str(tmp_path)]) == 0
    assert "| alu4.pla | 3 | 1 | 3 | 3 | 6 | 8 |" in capsys.readouterr().out


def test_x_maps_can_be_switched_off():
    equal = Case("x = y", "comparison_bdd", {"relation": "=", "bits": 3})
    off, on = map(float, next(earnings._off_and_on([equal])).split(" → "))
    assert off > on
