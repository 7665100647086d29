"""From a netlist to gates: which qubit holds each value, and when it is erased."""
