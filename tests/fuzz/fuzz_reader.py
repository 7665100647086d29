"""Fuzz one reader with atheris: only an XmddError may come out, and nothing may hang.

    python -m tests.fuzz.fuzz_reader FORMAT CORPUS_FOLDER -max_total_time=180

FORMAT is a key of `xmdd.frontend.format_table.FORMATS`, "guess" to let the content pick, or "expression".
A model that is read must also come back whole from both writers.
"""

import sys
import warnings
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["xmdd"], enable_loader_override=False):
    import xmdd
    from xmdd.formats.source import Source
    from xmdd.frontend.loading import read
    from xmdd.frontend.format_table import FORMATS
    from xmdd.frontend.saving import to_text
    from xmdd.support.text import as_utf8, decode

    for each in FORMATS.values():
        import_module(f"xmdd.{each.module}")

from tests.formats.samples import FILES

LIMITS = xmdd.Limits(variables=200, outputs=200, signals=20_000, nodes=20_000, effort=2)
EXPRESSION = b"~a[0] & ('b c' | 1) -> not d xor e == f <-> g"


def check(target, data):
    model = None
    with suppress(xmdd.XmddError):
        if target == "expression":
            model = xmdd.from_expression(decode(data), limits=LIMITS)
        else:
            source = Source("fuzz", as_utf8(data), LIMITS, cut_latches=True)
            model = read(source, None if target == "guess" else target)
    if model is not None:
        for format in ("dddmp", "json"):
            assert read(Source("saved", to_text(model, format).encode()), format) == model


def main():
    program, target, corpus, *options = sys.argv
    Path(corpus).mkdir(parents=True, exist_ok=True)
    for suffix, content in {**FILES, "expression": EXPRESSION}.items():
        if target in ("guess", suffix) or f".{suffix}" in getattr(
            FORMATS.get(target), "suffixes", ()
        ):
            Path(corpus, f"seed.{suffix}").write_bytes(content)
    warnings.simplefilter("ignore")
    arguments = [program, corpus, "-timeout=10", f"-artifact_prefix={corpus}-", *options]
    atheris.Setup(arguments, lambda data: check(target, data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
