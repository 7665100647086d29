"""AES-128 as FIPS 197 describes it, in plain Python that knows nothing of xmdd."""


def xtime(a):
    """Multiply by x in GF(2^8), modulo x^8 + x^4 + x^3 + x + 1."""
    a <<= 1
    if a & 0x100:
        a ^= 0x11B
    return a


def make_sbox():
    """The inverse in GF(2^8), and then the affine map of section 5.1.1."""
    powers = [1]
    for _ in range(254):
        powers.append(powers[-1] ^ xtime(powers[-1]))  # x + 1 generates the field.
    inverse = {power: powers[-exponent] for exponent, power in enumerate(powers)}
    box = bytearray()
    for byte in range(256):
        b = inverse.get(byte, 0)
        spread = b ^ b << 1 ^ b << 2 ^ b << 3 ^ b << 4
        box.append((spread ^ spread >> 8 ^ 0x63) & 0xFF)
    return bytes(box)


SBOX = make_sbox()
RCON = (0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0x1B, 0x36)


def xor(a, b):
    return bytes(x ^ y for x, y in zip(a, b, strict=True))


class AES:
    """`AES(key).encrypt(block)`, on 16 bytes each. The state is kept column by column."""

    ROUNDS = 10

    def __init__(self, key):
        if len(key) != 16:
            raise ValueError(f"a key has 16 bytes, not {len(key)}")
        self.round_keys = self.expand_key(key)

    @classmethod
    def expand_key(cls, key):
        words = [key[i : i + 4] for i in range(0, 16, 4)]
        for i in range(4, 4 * (cls.ROUNDS + 1)):
            word = words[i - 1]
            if i % 4 == 0:
                word = cls.sub_bytes(word[1:] + word[:1])
                word = xor(word, [RCON[i // 4 - 1], 0, 0, 0])
            words.append(xor(words[i - 4], word))
        return [b"".join(words[i : i + 4]) for i in range(0, len(words), 4)]

    @staticmethod
    def sub_bytes(state):
        return bytes(SBOX[byte] for byte in state)

    @staticmethod
    def shift_rows(state):
        return bytes(state[4 * ((c + r) % 4) + r] for c in range(4) for r in range(4))

    @staticmethod
    def mix_columns(state):
        mixed = bytearray()
        for c in range(4):
            column = state[4 * c : 4 * c + 4]
            total = column[0] ^ column[1] ^ column[2] ^ column[3]
            for r in range(4):
                mixed.append(column[r] ^ total ^ xtime(column[r] ^ column[(r + 1) % 4]))
        return bytes(mixed)

    def encrypt(self, block):
        assert len(block) == 16, "a block has 16 bytes"
        first, *middle, last = self.round_keys
        state = xor(block, first)
        for round_key in middle:
            state = xor(self.mix_columns(self.shift_rows(self.sub_bytes(state))), round_key)
        return xor(self.shift_rows(self.sub_bytes(state)), last)
