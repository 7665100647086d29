"""`network`: one AND for each *independent* node, shared by all outputs.

A node is low ^ x & (low ^ high). Hold every function as a parity of the qubits computed so far,
and on each level spend an AND only on a difference that the others do not span:

    x    --------*---------
    d1   --*-----|-----*---
    d2   --+-----*-----+---     the difference d1 ^ d2
    |0>  --------+---------     the node is this qubit XOR the parity of low

So the cost is the sum of the levels' ranks: 57 ANDs for a random function of 10 inputs, whose BDD
has some 230 nodes. An AND is 8 T and an ancilla, or 4 T with measurement.

`diagram.linear` finds the ranks and lowers them, and `orders` says how hard it tries. `segment` and
`slots` write the gates, and `pebbling` trades gates for ancillas. The construction is ours.
"""

from xmdd.synthesis.network.plans import plans

__all__ = ["plans"]
