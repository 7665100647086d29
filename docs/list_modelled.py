"""Writes the table of modelled.md from the tracer's own: python docs/list_modelled.py"""

from pathlib import Path

from xmdd.frontend.programs.modelled.table import ALWAYS, ON_SYMBOLS

PAGE = Path(__file__).with_name("modelled.md")
HEADER = "| In | Modelled |\n|---|---|\n"


def table():
    owners = {}
    for name in sorted({*ALWAYS, *ON_SYMBOLS}, key=str.lower):
        owner, _, own = name.rpartition(".")
        owners.setdefault(owner, []).append(own)
    rows = []
    for owner in sorted(owners, key=str.lower):
        names = sorted(owners[owner], key=lambda name: (name.startswith("__"), name))
        rows.append(f"| `{owner or 'builtins'}` | {', '.join(f'`{name}`' for name in names)} |\n")
    return HEADER + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text(encoding="utf-8").partition(HEADER)[0] + table(), "utf-8")
