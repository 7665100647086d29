import logging
import re

import xmdd
from tests.functions import model_of, random_table


def logged(caplog, level, model, **options):
    with caplog.at_level(level, "xmdd.planner"):
        oracle = xmdd.synthesize(model, **options)
    return oracle, caplog.messages


def test_the_summary_names_the_request_each_strategy_and_the_winner(caplog):
    oracle, lines = logged(caplog, logging.INFO, model_of(random_table(1, 6)), ancillas=2)
    assert lines[0] == "planning a bit oracle of 6 inputs for the least t, with ancillas=2"
    assert any(re.match(r"network: .*\d+ past the budget", line) for line in lines)
    assert any(re.match(r"\w+: .*\d+ skipped, being expected to cost", line) for line in lines)
    name, t = re.match(r"chose (\w+): (\d+) T", lines[-1]).groups()
    assert name == oracle.strategy
    assert int(t) >= oracle.cost.t
    assert not any("estimated in" in line for line in lines)


def test_debugging_adds_each_estimate(caplog):
    _, lines = logged(caplog, logging.DEBUG, xmdd.from_expression("a & b"), strategy="flow")
    assert sum("estimated in" in line for line in lines) == 1


def test_a_search_that_cannot_win_is_not_begun(caplog):
    oracle, lines = logged(caplog, logging.INFO, model_of(random_table(2, 11, 4), 4), ancillas=100)
    assert any(line.startswith("netlist: not searched") for line in lines)
    assert oracle.strategy != "netlist"


def test_nothing_is_logged_unasked(caplog):
    xmdd.synthesize(xmdd.from_expression("a & b"))
    assert not caplog.messages
