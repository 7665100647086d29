"""BLIF: covers, latches, don't-cares, Yosys's gates, and subcircuits that the file defines."""

from xmdd.formats.blif.hierarchy import flattened, top_module
from xmdd.formats.blif.parsing import parse
from xmdd.formats.blif.yosys import define_constants
from xmdd.formats.source import Source
from xmdd.formats.wiring import Mention, Wiring
from xmdd.model import Model


def read(source: Source) -> Model:
    """The function of a BLIF file's top model."""
    modules = parse(source)
    top = top_module(source, modules)
    if top.is_black_box:
        raise source.error(None, "the model is a black box; give a file that holds its logic")
    flat = flattened(top, modules)
    if top.clocks:
        _add_clocks_that_logic_reads(top.clocks, flat)
    if b"$" in source.data:
        define_constants(flat)
    return flat.model(top.dont_cares and flattened(top.dont_cares, modules))


def _add_clocks_that_logic_reads(clocks: list[Mention], flat: Wiring) -> None:
    used = flat.used()
    for clock in clocks:
        if clock.name in used and clock.name not in flat.definitions:
            flat.add_input(*clock)
