"""The names that comments such as `c 12 Engine` give to a CNF's variables."""

import re
from collections import Counter

from xmdd.model.names import completed

# Feature-model tools mark an auxiliary variable with a "$" after its number.
_match_name = re.compile(r"[cC]\s+([0-9]{1,9})\$?\s+(.+)").fullmatch
_is_count = re.compile(
    r"(?i)(var|variable|clause|literal|solution|model|constraint|assignment|qubit|sat|cnf)s?\b[,.;:]?"
    r"(\s.*)?"
).fullmatch
"""What a comment counts when it describes the formula."""
_is_plural = re.compile("[a-z]{2,}s[,.;:]?").fullmatch


class NameComments:
    """The comments that start with a number, of which some are names and some prose."""

    def __init__(self) -> None:
        self._given: dict[int, str] = {}

    def add_comment(self, line: str, most: int) -> None:
        """Take a comment. Of two for one variable, the one that is less like prose is kept."""
        if (match := _match_name(line)) and 1 <= (variable := int(match[1])) <= most:
            name = " ".join(match[2].split())
            self._given[variable] = min(name, self._given.get(variable, name), key=_prosiness)

    def of_variables(self, width: int) -> tuple[str, ...]:
        """Each variable's name, or else x1, x2 and so on. One that two share gets its number.

        What reads like prose is a name only beside names that do not, or where all have one.
        """
        given = {variable: name for variable, name in self._given.items() if variable <= width}
        if len(given) < width or all(map(_is_count, given.values())):
            given = {v: name for v, name in given.items() if not (" " in name or _is_count(name))}
            if all(map(_is_plural, given.values())) and 1 not in given:
                given = {}
        uses = Counter(given.values())
        variables = range(1, width + 1)
        names = [given[v] if v in given and uses[given[v]] == 1 else None for v in variables]
        return completed(names, [f"{given[v]}_{v}" if v in given else f"x{v}" for v in variables])


def _prosiness(name: str) -> tuple[bool, bool, bool]:
    return bool(_is_count(name)), " " in name, bool(_is_plural(name))
