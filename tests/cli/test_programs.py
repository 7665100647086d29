import subprocess
import sys

import pytest

import xmdd

PROGRAM = """print("loading")
def is_factor(x, y):
    return x * y == 143 if x > 1 else False
if __name__ == "__main__":
    raise SystemExit("not a script here")
"""
WIDTHS = ["--width", "x=4", "--width", "y=4"]


@pytest.fixture
def command(tmp_path):
    (tmp_path / "search.py").write_text(PROGRAM)

    def run(*arguments):
        line = [sys.executable, "-m", "xmdd", *arguments]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("model", [["search.py:is_factor"], ["-e", "x * y == 143"]])
def test_a_program_or_an_expression_takes_its_widths(command, tmp_path, model):
    ended = command("synth", *model, *WIDTHS, "-o", "oracle.json")
    assert (ended.returncode, ended.stdout) == (0, "")
    saved = xmdd.load_oracle(tmp_path / "oracle.json").model
    found = [saved.decode_inputs(k) for k in range(256) if saved.evaluate(k)]
    assert found == [{"x": 13, "y": 11}, {"x": 11, "y": 13}]


def test_words_may_be_signed_or_in_a_list(command, tmp_path):
    text = "sum(v for v in xs if v > 0) + y"
    command("synth", "-e", text, "--width", "xs=2xs3", "--width", "y=s2", "-o", "oracle.json")
    saved = xmdd.load_oracle(tmp_path / "oracle.json").model
    assert saved.decode_outputs(saved.evaluate(saved.encode(xs=[-3, 1], y=-2))) == -1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-e", "open('made', 'w') == x", *WIDTHS], "has no place"),
        (["-e", "x.__class__", *WIDTHS], "has no place"),
        (["-e", "x + z", *WIDTHS], "--width z=8"),
        (["-e", "x + 9 ** 9 ** 9", *WIDTHS], "bits"),
        (["search.py", *WIDTHS], "search.py:is_factor"),
        (["search.py:is_factor"], "--width x=8"),
        (["missing.py:f", *WIDTHS], "no such file"),
    ],
)
def test_a_bad_program_gets_one_line(command, tmp_path, arguments, message):
    ended = command("synth", *arguments)
    assert ended.returncode == 2
    assert message in ended.stderr
    assert "Traceback" not in ended.stderr
    assert not (tmp_path / "made").exists()


def test_an_argument_may_be_bytes_and_come_with_an_example(command, tmp_path):
    (tmp_path / "lock.py").write_text("def opens(key):\n    return key == b'ab'\n")
    given = ["lock.py:opens", "--width", "key=b2", "--example", "key=b'ab'"]
    ended = command("synth", *given, "-o", "oracle.json")
    saved = xmdd.load_oracle(tmp_path / "oracle.json").model
    assert saved.evaluate(saved.encode(key=b"ab")) == 1
    assert "1 given as examples" in ended.stderr


@pytest.mark.parametrize(
    ("example", "fault"),
    [("x=open('f')", "is not NAME=VALUE"), ("3", "is not NAME=VALUE"), ("x=99,y=1", "example 1")],
)
def test_a_bad_example_is_refused_and_never_run(command, example, fault):
    ended = command("info", "-e", "x < y", *WIDTHS, "--example", example)
    assert ended.returncode == 2
    assert fault in ended.stderr


def test_a_sum_of_thousands_of_terms_is_read(command, tmp_path):
    text = "+".join(f"xs[{term % 4}]" for term in range(2000)) + "-1"
    command("synth", "-e", text, "--width", "xs=4x1", "-o", "oracle.json")
    saved = xmdd.load_oracle(tmp_path / "oracle.json").model
    assert saved.decode_outputs(saved.evaluate(0b1011)) == 1499
