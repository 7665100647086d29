"""Random work for a hashed graph, with the truth table that each literal should have."""

from xmdd.verify.kit.products import Products
from xmdd.verify.rewrites.windows import projections


def random_graph(rng, width=5, steps=120):
    """A graph, and pairs of a literal and its table, worked out without the graph."""
    graph, (tables, ones) = Products(width), projections(width)
    pool = [(0, 0), *zip(graph.inputs, tables, strict=True)]

    def pick():
        literal, table = rng.choice(pool[: rng.choice([width + 1, 3 * width, None])])
        return (literal ^ 1, table ^ ones) if rng.random() < 0.3 else (literal, table)

    for _ in range(steps):
        (a, s), (b, t) = pick(), pick()
        is_xor = rng.random() < 0.5
        pool.append((graph.xor(a, b), s ^ t) if is_xor else (graph.both(a, b), s & t))
    return graph, pool


def tables_of(graph, literals):
    return graph.simulate(list(literals), *projections(graph.width))
