"""Arithmetic on integers of any size, made for few ANDs. Programs and Verilog share it.

`values` is a graph of integers, each with its range. `operations`, `selection`, `division` and
`powers` add to it, and make no gate. `lowering` then builds only the bits that reach an output,
with each sum as one `heap` of weighted bits.
"""
