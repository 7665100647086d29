"""XOR-AND graphs: their simulation, their optimisation, and building their BDDs."""
