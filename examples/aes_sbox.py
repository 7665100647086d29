"""The AES S-box as a table look-up: what each further qubit saves, with and without measurement."""

import xmdd


def multiply(a, b):
    """The product in AES's field, GF(2)[x] modulo x^8 + x^4 + x^3 + x + 1."""
    product = 0
    for bit in range(8):
        product ^= a * (b >> bit & 1)
        a = a << 1 ^ 0x11B * (a >> 7)
    return product


def sbox(byte):
    """The inverse in that field, then the standard's affine map."""
    inverse = next((b for b in range(256) if multiply(byte, b) == 1), 0)
    result = 0x63
    for turn in range(5):
        result ^= (inverse << turn | inverse >> 8 - turn) & 0xFF
    return result


model = xmdd.from_function(sbox, n=8, outputs=8)
fronts = {
    "unitary": xmdd.tradeoffs(model),
    "with measurement": xmdd.tradeoffs(model, measure=True),
}
for name, front in fronts.items():
    print(name)
    for oracle in front:
        proof = "proved" if oracle.verify().proved else "tested"
        print(f"  {oracle.cost.qubits:3} qubits {oracle.cost.t:5} T {oracle.cost.cx:5} CX  {proof}")

xmdd.plot_tradeoffs(fronts, "aes_sbox.png", title="The AES S-box: 8 inputs, 8 outputs")
print("the plot is in aes_sbox.png")
