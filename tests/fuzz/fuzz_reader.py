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
    "gates.real": b".variables a b c\n.inputbus w a b\n.define d x y\nv x y\nv+ x y\n.enddefine\n"
    b".module m\n.variables u\n.begin\nt1 u\n.end\n"
    b".begin\nd a b\nm -a c\nf3 a b c\npi c a b\n.end\n",
    "older.slp": b"2 gates\n2 inputs\na b\n1 outputs\ny\nbegin\nt = a # b\ny = t x a\nend\n",
    "calls.slp": b"begin circuit m\nInputs: x0:x3\nOutputs: y[0:1]\nbegin SLP\nn t[0][1] x0\n"
    b"VXOR y[0 1] x[1:2] x3 t[0][1]\nend SLP\nend circuit\n"
    b"begin circuit n\nInputs: a\nOutputs: b\nbegin SLP\nNOT b a\nend SLP\nend circuit\n",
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
    for name, seed in {**FILES, **SEEDS}.items():
        suffix = name.rpartition(".")[2]
        if target in ("guess", suffix) or f".{suffix}" in getattr(
            FORMATS.get(target), "suffixes", ()
        ):
            Path(corpus, f"seed.{name}").write_bytes(seed)
    warnings.simplefilter("ignore")
    arguments = [program, corpus, "-timeout=10", f"-artifact_prefix={corpus}-", *options]
    atheris.Setup(arguments, lambda data: check(target, data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
