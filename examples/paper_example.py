"""The example of "Oracle Synthesis Based on X-Map Decision Diagrams", from diagram to circuit."""

import xmdd

model = xmdd.from_expression("x2 & ~x1 | ~x2 & x1 & ~x0 | ~x2 & ~x1 & x0")
diagram = xmdd.reduce(model)
print(f"{len(diagram)} nodes and {diagram.paths} reduced paths")

# With Graphviz installed, name the file .svg or .png.
diagram.draw("paper_example.dot", bdd=True)
print("the diagram is in paper_example.dot")

published = xmdd.synthesize(diagram, strategy="paper", ancillas=1)
best = xmdd.synthesize(diagram, ancillas=1)
wires = [*model.inputs, *model.outputs, "ancilla"]
for title, oracle in (("the paper's Algorithm 1", published), ("the planner's choice", best)):
    print(f"\n{title}: {oracle}\n{oracle.verify()}")
    for gate in oracle.gates:
        print(f"  {gate.name:4}", *(wires[qubit] for qubit in gate.qubits))
