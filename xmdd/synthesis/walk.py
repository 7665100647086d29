"""`walk`: for few ancillas. Hold one product at a time, and step from each to the next.

A function with few paths is *descended*. The walk holds the product of the literals above it, takes
the cheapest of the Shannon and Davio forms at each branch, and ends each path with one gate:

    t    --*---------*--
    a    --*---------*--
    |0>  --+--*---*--+--     t & a, shared by all that lies below
    b    -----*---|-----
    c    -----*---*-----     t & a & (b & c ^ c)

A function with many paths is read as a *table*. Its inputs are scrambled in place, one Toffoli at a
time, and each new value is multiplied by the parity that linear algebra asks for.

`expansion` and `descent` do the first. For the second, `shortlist` picks a `layout`, whose `table`
follows an `schedule` and ends in a `shortcut`.
"""

from collections.abc import Iterator

from xmdd.synthesis.dense import shortlist
from xmdd.synthesis.kronecker import plans as kronecker
from xmdd.synthesis.options import Options
from xmdd.synthesis.task import Plan, Task


def plans(task: Task, options: Options) -> Iterator[Plan]:
    """The plans of both kinds."""
    yield from shortlist.plans(task, options)
    yield from kronecker.plans(task, options)
