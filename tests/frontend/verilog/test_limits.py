import os
import signal
import subprocess
import sys
import time

import pytest

import xmdd

SOON = xmdd.Limits(yosys_seconds=2, steps=100_000)
ENDLESS = "module m(output y); for (genvar i = 0; i < 1000000000; i++) begin wire w; end endmodule"
SPINNING = """module m(output y); function integer f(input integer x);
begin f = 0; while (x) f = f ^ 1; end endfunction localparam P = f(1); assign y = P; endmodule"""


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ('`include "design.sv"\nmodule m; endmodule', "nesting"),
        ('`ifndef NEVER\n`include "design.sv"\n`endif', "nesting|yosys_"),
        (ENDLESS, "steps|yosys_"),
        (SPINNING, "steps|yosys_"),
        ("module m(input [9999999:0] a, output y); assign y = a[0]; endmodule", "width|yosys_"),
        ("module m(input [99999999:0] a, output y); assign y = a[0]; endmodule", "width"),
        ("module m(input a, output [69999:0] y); assign y = a; endmodule", "width"),
    ],
)
def test_a_design_without_bounds_is_refused_by_a_limit(load, text, limit):
    with pytest.raises(xmdd.LimitError, match=f"limit '({limit})"):
        load(text, limits=SOON)


def test_a_guarded_file_may_include_itself(load):
    text = '`ifndef ONCE\n`define ONCE\n`include "design.sv"\n'
    assert load(text + "module m(input a, output y); assign y = !a; endmodule\n`endif").evaluate(0)


def test_yosys_has_a_cap_on_time(load):
    with pytest.raises(xmdd.LimitError, match="'yosys_seconds' of 1;"):
        load(SPINNING, limits=xmdd.Limits(yosys_seconds=1, yosys_megabytes=4000, steps=10**12))


def test_yosys_has_a_cap_on_memory(load):
    with pytest.raises(xmdd.LimitError, match="'yosys_megabytes' of 300;"):
        load(ENDLESS, limits=xmdd.Limits(yosys_seconds=100, yosys_megabytes=300, steps=10**12))


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
@pytest.mark.parametrize("front_end", ["slang"], indirect=True)
def test_ctrl_c_stops_yosys_and_leaves_nothing(front_end, tmp_path):
    (tmp_path / "design.sv").write_text(SPINNING)
    (scratch := tmp_path / "scratch").mkdir()
    limits = ["--limit", "steps=2000000000", "--limit", "yosys_seconds=100"]
    command = subprocess.Popen(
        [sys.executable, "-m", "xmdd", "info", tmp_path / "design.sv", *limits],
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while command.poll() is None and not any(log.stat().st_size for log in scratch.glob("*/log*")):
        time.sleep(0.01)
    command.send_signal(signal.SIGINT)
    assert (command.communicate()[1], command.returncode) == (b"", -signal.SIGINT)
    assert list(scratch.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.killpg(command.pid, 0)
