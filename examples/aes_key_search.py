"""The Grover oracle for an AES-128 key, from the cipher written in Python, and its cost.

The pair of blocks is the example of FIPS 197. The S-box is a plain table here, and takes 80 ANDs.
Bristol Fashion's aes_128.txt has one of 32, and `xmdd.load` reads it: see docs/benchmarks.md.
"""

from functools import reduce
from operator import xor

import xmdd

KEY = list(range(16))
PLAIN = list(bytes.fromhex("00112233445566778899aabbccddeeff"))
CIPHER = list(bytes.fromhex("69c4e0d86a7b0430d8cdb78070b4c55a"))


def doubled(byte):
    """Times x, in the field of 256 elements."""
    return byte << 1 & 0xFF ^ (0x1B if byte >> 7 else 0)


def make_sbox():
    powers = [1]
    while len(powers) < 255:
        powers.append(powers[-1] ^ doubled(powers[-1]))
    inverses = [0] + [powers[-powers.index(byte)] for byte in range(1, 256)]
    return [reduce(xor, ((b << k | b >> 8 - k) & 0xFF for k in range(5)), 0x63) for b in inverses]


SBOX = make_sbox()


def next_key(key, constant):
    word = [SBOX[key[13]] ^ constant, SBOX[key[14]], SBOX[key[15]], SBOX[key[12]]]
    for byte in key:
        word.append(byte ^ word[-4])
    return word[4:]


def mixed(column):
    total = reduce(xor, column)
    return [column[i] ^ total ^ doubled(column[i] ^ column[(i + 1) % 4]) for i in range(4)]


def encrypt(key, block):
    state, constant = list(map(xor, block, key)), 1
    for turn in range(10):
        key, constant = next_key(key, constant), doubled(constant)
        state = [SBOX[state[5 * place % 16]] for place in range(16)]
        if turn < 9:
            state = [byte for start in (0, 4, 8, 12) for byte in mixed(state[start : start + 4])]
        state = list(map(xor, state, key))
    return state


model = xmdd.from_program(lambda key: encrypt(key, PLAIN) == CIPHER, {"key": [8] * 16})
print(model, "; the known key gives ", model.evaluate(model.encode(key=KEY)), sep="")

if __name__ == "__main__":
    oracle = xmdd.synthesize(model, "phase", ancillas="any", measure=True, strategy="netlist")
    print(oracle.cost)
    print(oracle.verify())
