"""SHA-256, MD5 and Ascon as references write them. Keep them so: they are not to suit xmdd."""

import math
import struct
from dataclasses import dataclass

MASK32 = 0xFFFFFFFF
MASK64 = 0xFFFFFFFFFFFFFFFF
PRIMES = [n for n in range(2, 312) if all(n % d for d in range(2, n))]


def rotr(x, n, width=32):
    return ((x >> n) | (x << (width - n))) & ((1 << width) - 1)


class SHA256:
    """FIPS 180-4, with the interface of hashlib."""

    K = tuple(int(p ** (1 / 3) % 1 * 2**32) for p in PRIMES)
    block_size = 64

    def __init__(self, data=b""):
        self._h = [math.isqrt(p << 64) & MASK32 for p in PRIMES[:8]]
        self._buffer = b""
        self._length = 0
        self.update(data)

    def update(self, data):
        if not isinstance(data, (bytes, bytearray)):
            raise TypeError(f"expected bytes, not {type(data).__name__}")
        self._length += len(data)
        self._buffer += data
        while len(self._buffer) >= self.block_size:
            self._h = self._compress(self._h, self._buffer[: self.block_size])
            self._buffer = self._buffer[self.block_size :]

    def _compress(self, state, block):
        w = list(struct.unpack(">16L", block))
        for t in range(16, 64):
            s0 = rotr(w[t - 15], 7) ^ rotr(w[t - 15], 18) ^ (w[t - 15] >> 3)
            s1 = rotr(w[t - 2], 17) ^ rotr(w[t - 2], 19) ^ (w[t - 2] >> 10)
            w.append((w[t - 16] + s0 + w[t - 7] + s1) & MASK32)
        a, b, c, d, e, f, g, h = state
        for t in range(64):
            choice = (e & f) ^ (~e & g)
            majority = (a & b) ^ (a & c) ^ (b & c)
            t1 = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + choice + self.K[t] + w[t]
            t2 = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + majority
            h, g, f, e, d, c, b, a = g, f, e, (d + t1) & MASK32, c, b, a, (t1 + t2) & MASK32
        return [(x + y) & MASK32 for x, y in zip(state, (a, b, c, d, e, f, g, h), strict=True)]

    def digest(self):
        tail = self._buffer + b"\x80" + b"\x00" * ((55 - self._length) % 64)
        tail += struct.pack(">Q", 8 * self._length)
        assert len(tail) % self.block_size == 0
        state = self._h
        for start in range(0, len(tail), self.block_size):
            state = self._compress(state, tail[start : start + self.block_size])
        return b"".join(word.to_bytes(4, "big") for word in state)


def sha256(message):
    return SHA256(message).digest()


MD5_SINES = [int(abs(math.sin(i + 1)) * 2**32) for i in range(64)]
MD5_ROUNDS = [
    (lambda b, c, d: (b & c) | (~b & d), lambda i: i, (7, 12, 17, 22)),
    (lambda b, c, d: (b & d) | (c & ~d), lambda i: 5 * i + 1, (5, 9, 14, 20)),
    (lambda b, c, d: b ^ c ^ d, lambda i: 3 * i + 5, (4, 11, 16, 23)),
    (lambda b, c, d: c ^ (b | ~d), lambda i: 7 * i, (6, 10, 15, 21)),
]


def left_rotate(x, amount):
    x &= MASK32
    return (x << amount | x >> (32 - amount)) & MASK32


def md5(message):
    """RFC 1321."""
    padded = bytearray(message)
    padded.append(0x80)
    while len(padded) % 64 != 56:
        padded.append(0)
    padded += (8 * len(message) & MASK64).to_bytes(8, byteorder="little")
    state = [0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476]
    for offset in range(0, len(padded), 64):
        a, b, c, d = state
        for i in range(64):
            mix, index, shifts = MD5_ROUNDS[i // 16]
            at = offset + 4 * (index(i) % 16)
            word = int.from_bytes(padded[at : at + 4], byteorder="little")
            rotated = left_rotate(a + mix(b, c, d) + MD5_SINES[i] + word, shifts[i % 4])
            a, b, c, d = d, (b + rotated) % 2**32, b, c
        for i, value in enumerate((a, b, c, d)):
            state[i] += value
            state[i] &= MASK32
    return struct.pack("<4I", *state)


ASCON_RATE = 8
ASCON_ROTATIONS = ((19, 28), (61, 39), (1, 6), (10, 17), (7, 41))


@dataclass
class AsconState:
    """The five words of Ascon v1.2."""

    words: list[int]

    @classmethod
    def from_bytes(cls, data):
        return cls([int.from_bytes(data[i : i + 8], "big") for i in range(0, 40, 8)])

    def __getitem__(self, index):
        return self.words[index]

    def __setitem__(self, index, value):
        self.words[index] = value

    @property
    def outer(self):
        return self[0].to_bytes(ASCON_RATE, "big")

    def permute(self, rounds):
        assert rounds <= 12
        x = self.words
        for r in range(12 - rounds, 12):
            x[2] ^= (0xF - r) << 4 | r
            x[0] ^= x[4]
            x[4] ^= x[3]
            x[2] ^= x[1]
            t = [~x[i] & x[(i + 1) % 5] for i in range(5)]
            for i in range(5):
                x[i] ^= t[(i + 1) % 5]
            x[1] ^= x[0]
            x[0] ^= x[4]
            x[3] ^= x[2]
            x[2] ^= MASK64
            for i, (first, second) in enumerate(ASCON_ROTATIONS):
                x[i] ^= rotr(x[i], first, 64) ^ rotr(x[i], second, 64)


def padded_blocks(data):
    data = data + b"\x80" + bytes(-(len(data) + 1) % ASCON_RATE)
    for start in range(0, len(data), ASCON_RATE):
        yield int.from_bytes(data[start : start + ASCON_RATE], "big")


def ascon_encrypt(key, nonce, associated, plaintext):
    """Ascon-128 v1.2: the ciphertext, and then the tag."""
    if not len(key) == len(nonce) == 16:
        raise ValueError("the key and the nonce have 16 bytes each")
    k0, k1 = struct.unpack(">QQ", key)
    state = AsconState.from_bytes(bytes([128, 8 * ASCON_RATE, 12, 6, 0, 0, 0, 0]) + key + nonce)
    state.permute(12)
    state[3] ^= k0
    state[4] ^= k1
    if associated:
        for block in padded_blocks(associated):
            state[0] ^= block
            state.permute(6)
    state[4] ^= 1
    ciphertext = bytearray()
    for number, block in enumerate(padded_blocks(plaintext)):
        if number:
            state.permute(6)
        state[0] ^= block
        ciphertext.extend(state.outer)
    del ciphertext[len(plaintext) :]
    state[1] ^= k0
    state[2] ^= k1
    state.permute(12)
    return bytes(ciphertext) + struct.pack(">QQ", state[3] ^ k0, state[4] ^ k1)


def ascon_hash(message):
    """Ascon-Hash v1.2."""
    state = AsconState.from_bytes(bytes.fromhex("00400c0000000100").ljust(40, b"\0"))
    for block in padded_blocks(message):
        state.permute(12)
        state[0] ^= block
    digest = b""
    while len(digest) < 32:
        state.permute(12)
        digest += state.outer
    return digest
