"""The gates that arithmetic is made of."""

from xmdd.bdd import TRUE
from xmdd.netlist.graph import NetlistBuilder


class Gates(NetlistBuilder):
    """A netlist builder with adders, in which `(a ^ b) ^ a` is `b`.

    That rule makes a multiplexer between `x` and `x ^ y` one AND on `y`, or none for a constant.
    """

    def xor(self, a: int, b: int) -> int:
        later, earlier = (a, b) if a > b else (b, a)
        position = (later >> 1) - self.width - 1
        if position >= 0:
            is_xor, operands = self.nodes[position]
            if is_xor and len(operands) == 2 and earlier & ~1 in operands:
                return operands[0] ^ operands[1] ^ earlier ^ later & 1
        return super().xor(a, b)

    def half_adder(self, a: int, b: int) -> tuple[int, int]:
        """The sum and the carry of two bits."""
        carry = self.both(a, b)
        return self.xor(a, b), carry

    def full_adder(self, a: int, carry: int, b: int) -> tuple[int, int]:
        """The sum and the carry of three bits, for one AND (Boyar, Peralta and Pochuev, 2000)."""
        if a <= TRUE:
            a, carry = carry, a
        differs = self.xor(a, carry)
        majority = self.xor(self.both(differs, self.xor(b, carry)), carry)
        return self.xor(differs, b), majority
