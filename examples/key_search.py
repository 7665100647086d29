"""The oracle that recognises the key of a small cipher: four rounds of an S-box and a rotation."""

import xmdd

SBOX = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]
"""That of the cipher PRESENT."""


def encrypt(key, block):
    for turn in range(4):
        block ^= key >> 8 * (turn % 2) & 0xFF
        block = SBOX[block & 15] | SBOX[block >> 4] << 4
        block = (block << 3 | block >> 5) & 0xFF
    return block


PAIRS = [(plain, encrypt(0xC0DE, plain)) for plain in (0x00, 0x5A, 0xF1)]


def is_key(key):
    return all(encrypt(key, plain) == cipher for plain, cipher in PAIRS)


model = xmdd.from_program(is_key, {"key": 16})
oracle = xmdd.synthesize(model, "phase", ancillas="any", measure=True, strategy="netlist")
print(oracle)
print(oracle.verify())
