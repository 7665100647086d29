"""Arithmetic in the bench format."""


def adder(bits):
    """A ripple-carry adder whose inputs come in the worst order: all of a, then all of b."""
    lines = [f"INPUT({word}{i})" for word in "ab" for i in range(bits)] + ["c0 = gnd"]
    for i in range(bits):
        lines += [f"OUTPUT(s{i})", f"p{i} = XOR(a{i}, b{i})", f"s{i} = XOR(p{i}, c{i})"]
        lines += [
            f"g{i} = AND(a{i}, b{i})",
            f"h{i} = AND(p{i}, c{i})",
            f"c{i + 1} = OR(g{i}, h{i})",
        ]
    return "\n".join(lines)


def multiplier(bits):
    """The low half of a product, whose BDD is large in every order."""
    lines = [f"INPUT({word}{i})" for word in "ab" for i in range(bits)]
    lines += [f"s0_{i} = gnd\nc{i}_{i} = gnd\nOUTPUT(s{i + 1}_{i})" for i in range(bits)]
    for row in range(bits):
        for i in range(row, bits):
            lines.append(f"t{row}_{i} = AND(a{row}, b{i - row})")
            operands = f"(s{row}_{i}, t{row}_{i}, c{row}_{i})"
            lines.append(f"s{row + 1}_{i} = XOR{operands}\nc{row}_{i + 1} = LUT 0xe8 {operands}")
    return "\n".join(lines)
