"""Fuzz one reader with atheris: only an XmddError may come out, and nothing may hang.

    python -m tests.fuzz.fuzz_reader FORMAT CORPUS_FOLDER -max_total_time=180

FORMAT is the name of a format, "guess" to let the content pick, or "expression".
A model that is read must also come back whole from the writers.
"""

import sys
import warnings
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["xmdd"], enable_loader_override=False):
    import xmdd
    from xmdd.formats.source import Source
    from xmdd.frontend.format_table import FORMATS
    from xmdd.frontend.loading import read
    from xmdd.frontend.saving import content
    from xmdd.support.text import as_utf8, decode

    for each in FORMATS.values():
        import_module(f"xmdd.{each.module}")

from tests.formats.samples import FILES

LIMITS = xmdd.Limits(variables=200, outputs=200, signals=20_000, nodes=20_000, effort=2)
SEEDS = {
    "expression": b"~a[0] & ('b c' | 1) -> not d xor e == f <-> And(g, s ? a : b)",
    "bristol": b"3 5\n2 1 1\n1 1\n\n2 1 0 1 2 AND\n1 1 2 3 INV\n2 1 0 3 4 XOR\n",
    "csv": b"Title\na,b,f\n0,0,TRUE\n1,0,x\n0,1,0\n1,1,1\n",
    "eqn": b"INORDER = a b;\nOUTORDER = f;\nn = a * !b;\nf = n + (a ^ b);\n",
}


def check(target, data):
    model = None
    with suppress(xmdd.XmddError):
        if target == "expression":
            model = xmdd.from_expression(decode(data), limits=LIMITS)
        else:
            source = Source("fuzz", as_utf8(data), LIMITS, cut_latches=True)
            model = read(source, None if target == "guess" else target)
    if model is not None:
        for format, reader in (("dddmp", "dddmp"), ("json", "json"), ("aag", "aiger")):
            with suppress(xmdd.XmddError):
                written = content(model, format).encode()
                again = read(Source("saved", written), reader)
                if format == "aag":  # It spells a control character in a name as _.
                    again = replace(again, inputs=model.inputs, outputs=model.outputs)
                assert again == model


def main():
    program, target, corpus, *options = sys.argv
    Path(corpus).mkdir(parents=True, exist_ok=True)
    for suffix, seed in {**FILES, **SEEDS}.items():
        if target in ("guess", suffix) or f".{suffix}" in getattr(
            FORMATS.get(target), "suffixes", ()
        ):
            Path(corpus, f"seed.{suffix}").write_bytes(seed)
    warnings.simplefilter("ignore")
    arguments = [program, corpus, "-timeout=10", f"-artifact_prefix={corpus}-", *options]
    atheris.Setup(arguments, lambda data: check(target, data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
