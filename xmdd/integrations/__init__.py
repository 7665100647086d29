"""What calls xmdd from outside: Qiskit's transpiler, and executors."""
