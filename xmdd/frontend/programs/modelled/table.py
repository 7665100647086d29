"""The one table of what is modelled. The manual's list is made from it.

A function is named as it is imported: `len`, `math.gcd`, `bytes.join`, `numpy.ndarray.sum`.
"""

import array
from collections import deque
from collections.abc import Callable
from typing import Any

from xmdd.frontend.programs.interpreted import builtins
from xmdd.frontend.programs.modelled import (
    arrays,
    hexadecimal,
    integers,
    iteration,
    mappings,
    objects,
    operators,
    packing,
    rows,
    scopes,
    sequences,
    sets,
    templates,
    text,
    ufuncs,
)

ALWAYS: dict[str, Callable[..., Any]] = {
    **arrays.ALWAYS,
    **iteration.ALWAYS,
    **mappings.ALWAYS,
    **objects.ALWAYS,
    **operators.ALWAYS,
    **scopes.ALWAYS,
    **sequences.ALWAYS,
    **sets.ALWAYS,
}
"""The models that serve for plain arguments too, because they iterate, call back or move items."""

ON_SYMBOLS: dict[str, Callable[..., Any]] = {
    **arrays.ON_SYMBOLS,
    **hexadecimal.ON_SYMBOLS,
    **integers.ON_SYMBOLS,
    **objects.ON_SYMBOLS,
    **packing.ON_SYMBOLS,
    **rows.ON_SYMBOLS,
    **sequences.ON_SYMBOLS,
    **sets.ON_SYMBOLS,
    **templates.ON_SYMBOLS,
    **text.ON_SYMBOLS,
    **ufuncs.ON_SYMBOLS,
}
"""The models that serve only where an argument depends on the inputs."""

CONSUMERS: dict[str, slice] = {
    **dict.fromkeys(
        (
            *("bytearray", "bytes", "collections.deque", "frozenset", "int.from_bytes", "list"),
            *("itertools.combinations", "itertools.combinations_with_replacement", "math.fsum"),
            *("itertools.permutations", "numpy.fromiter", "set", "tuple"),
        ),
        slice(1),
    ),
    **dict.fromkeys(
        (
            *("array.array", "bytearray.extend", "bytearray.join", "bytes.join", "list.__init__"),
            *("str.join", "tuple.__new__"),
        ),
        slice(1, 2),
    ),
    **dict.fromkeys(
        (
            *("set.difference", "set.intersection", "set.issubset"),
            *("set.symmetric_difference", "set.union", "set.update"),
        ),
        slice(1, None),
    ),
    "itertools.product": slice(None),
}
"""The functions that run through the iterables at these places before they do anything else."""

ITEM_BY_ITEM: dict[str, tuple[Any, Any]] = {
    "array.array.extend": (builtins.fed, array.array.append),
    "collections.deque.extend": (builtins.fed, deque.append),
    "collections.deque.extendleft": (builtins.fed, deque.appendleft),
    "collections.deque.__iadd__": (builtins.fed_in_place, deque.append),
    "list.extend": (builtins.fed, list.append),
    "list.__iadd__": (builtins.fed_in_place, list.append),
    "set.update": (builtins.fed, set.add),
    "set.isdisjoint": (builtins.has_each, False),
    "set.issuperset": (builtins.has_each, True),
}
"""The methods that act on each item of an iterator before they ask for the next, which it can tell.

Each has an interpreted function, and the first argument of that.
"""

CONFINED = frozenset(
    {
        *("array", "binascii", "bisect", "cmath", "codecs", "collections", "functools", "heapq"),
        *("itertools", "math", "numpy", "operator", "re", "struct", "unicodedata"),
        *("bool", "bytearray", "bytes", "complex", "dict", "float", "frozenset", "int", "list"),
        *("range", "slice", "str", "tuple", "dict_items", "dict_keys", "dict_values", "object"),
        *("abs", "ascii", "bin", "chr", "dir", "divmod", "format", "hash", "hex", "max", "min"),
        *("oct", "ord", "pow", "repr", "round", "sorted", "sum", "set", "mappingproxy"),
        *("getset_descriptor", "zlib.adler32", "zlib.crc32"),
    }
)
"""The modules, types and functions that change nothing but the containers that they are given.

So they can run on one path while others wait. Any other native code runs only on a lone path.
"""

UNCONFINED = (
    *("numpy.load", "numpy.nditer", "numpy.flatiter", "numpy.random", "numpy.save", "numpy.set"),
    *("numpy.errstate", "numpy.ndarray.resize", "numpy.ndarray.set", "numpy.ndarray.tofile"),
    *("numpy.ndarray.__seta", "numpy.ndarray.__del", "object.__set", "object.__del"),
    *("set.__iand", "set.__ior", "set.__isub", "set.__ixor", "set.add", "set.clear"),
    *("set.discard", "set.pop", "set.remove", "set.update"),
    *("set.difference_", "set.intersection_", "set.symmetric_difference_"),
)
"""The starts of the names that are exceptions to that. A set's order cannot be put back."""

NATIVE = frozenset({"numpy", "pandas", "re", "scipy", "sympy", "typing"})
"""The libraries whose Python code gets plain values. Any other's is interpreted on symbols."""

INTERPRETED = frozenset({"collections", "contextlib", "copy"})
"""The libraries that are interpreted even on plain values, as they make the program's objects."""
