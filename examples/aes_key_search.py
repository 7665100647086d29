"""The Grover oracle for an AES-128 key, from the cipher as a textbook writes it, and its cost.

The cipher is the class in aes.py, and the pair of blocks is the example of FIPS 197.
"""

from aes import AES

import xmdd

KEY = bytes(range(16))
PLAIN = bytes.fromhex("00112233445566778899aabbccddeeff")
CIPHER = bytes.fromhex("69c4e0d86a7b0430d8cdb78070b4c55a")

# No solver can find the key, so the check of the model is told of it.
model = xmdd.from_program(
    lambda key: AES(key).encrypt(PLAIN) == CIPHER, {"key": xmdd.Bytes(16)}, examples=[{"key": KEY}]
)
print(model, "; the known key gives ", model.evaluate(model.encode(key=KEY)), sep="")

if __name__ == "__main__":
    oracle = xmdd.synthesize(model, "phase", ancillas="any", measure=True, strategy="netlist")
    print(oracle.cost)
    print(oracle.verify())
