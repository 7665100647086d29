"""Netlists for the tests of the optimiser and of its proof."""

from xmdd.netlist.graph import NetlistBuilder


def random_netlist(random, width, gates, outputs=4):
    """Gates of every kind on mostly recent signals, so that paths meet again."""
    builder = NetlistBuilder(width)
    pool = list(builder.inputs)

    def pick():
        recent = pool[-6:] if random.random() < 0.6 else pool
        return random.choice(recent) ^ random.getrandbits(1)

    for _ in range(gates):
        a, b, c = pick(), pick(), pick()
        kind = random.randrange(7)
        if kind < 2:
            literal = builder.both(a, b)
        elif kind < 4:
            literal = builder.parity_of([a, b, c][:kind])
        elif kind == 4:
            literal = builder.any_of([builder.both(a, b), builder.both(a ^ 1, c)])
        elif kind == 5:
            literal = majority(builder, a, b, c)
        else:
            literal = builder.all_of([a, b, c, pick()])
        pool.append(literal)
    return builder.finish([pool[-1], *random.sample(pool[width:], outputs - 1)])


def majority(builder, a, b, c):
    return builder.any_of([builder.both(a, b), builder.both(a, c), builder.both(b, c)])


def xor_of_ands(builder, a, b):
    return builder.any_of([builder.both(a, b ^ 1), builder.both(a ^ 1, b)])


def ripple_adder(bits):
    builder = NetlistBuilder(2 * bits)
    carry, sums = 0, []
    for a, b in zip(builder.inputs[:bits], builder.inputs[bits:], strict=True):
        sums.append(builder.parity_of([a, b, carry]))
        carry = builder.xor(builder.both(builder.xor(a, carry), builder.xor(b, carry)), carry)
    return builder.finish([*sums, carry])


def prefix_adder(bits):
    """Sklansky's adder, of ANDs and inverters alone."""
    builder = NetlistBuilder(2 * bits)
    pairs = list(zip(builder.inputs[:bits], builder.inputs[bits:], strict=True))
    halves = [xor_of_ands(builder, a, b) for a, b in pairs]
    makes, passes = [builder.both(a, b) for a, b in pairs], list(halves)
    for level in range((bits - 1).bit_length()):
        for high in range(bits):
            if high >> level & 1:
                low = (high >> level << level) - 1
                makes[high] = builder.any_of([makes[high], builder.both(passes[high], makes[low])])
                passes[high] = builder.both(passes[high], passes[low])
    sums = [xor_of_ands(builder, *pair) for pair in zip(halves, [0, *makes], strict=False)]
    return builder.finish([*sums, makes[-1]])


def wrong_on_one_input(netlist, random):
    """The netlist with its first output flipped on a single assignment."""
    builder = NetlistBuilder(netlist.width)
    first, *others = builder.include(netlist, builder.inputs)
    needle = builder.all_of([literal ^ random.getrandbits(1) for literal in builder.inputs])
    return builder.finish([builder.xor(first, needle), *others])
