"""The verifier's own XOR-AND graph and SAT solver, on which all three links work.

`graph` stores the nodes. `parities` and `products` add to it by hashing, so that equal functions
tend to get one literal. `solver` decides what hashing leaves open.
"""
