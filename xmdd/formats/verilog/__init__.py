"""Verilog and SystemVerilog, elaborated by Yosys into word-level cells.

Yosys has two front ends: `slang` follows the standard, and `classic` is in every build and takes
some legacy code. No text of the user's reaches a Yosys script unchecked: files are copied under
names of ours, a name must be a plain identifier, and a parameter's value is spelled anew.
"""
