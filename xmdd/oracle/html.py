"""The table that a notebook shows for an oracle."""

from dataclasses import asdict

from xmdd.circuit.cost import Cost

_NAMES_SHOWN = 12
"""About what fits on a line of a notebook's cell."""


def cost_table(caption: str, names: dict[str, tuple[str, ...]], cost: Cost) -> str:
    """HTML with a row for each list of names, and then for each count."""
    rows = {
        **{role: _names_as_html(listed) for role, listed in names.items()},
        **{name: f"{value:,}" for name, value in asdict(cost).items()},
    }
    body = "".join(f"<tr><th>{name}</th><td>{value}</td></tr>" for name, value in rows.items())
    return f"<table><caption>{caption}</caption>{body}</table>"


def _names_as_html(names: tuple[str, ...]) -> str:
    """Notebooks typeset what stands between dollar signs, except inside a `code` element."""
    from html import escape

    shown = ", ".join(
        f"<code>{escape(name if name.isprintable() else ascii(name))}</code>"
        for name in names[:_NAMES_SHOWN]
    )
    return shown + (f", … ({len(names):,} in all)" if len(names) > _NAMES_SHOWN else "")
