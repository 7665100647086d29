"""The oracle of a 4 by 4 Sudoku. Each empty cell is a word of two bits."""

from itertools import combinations

import xmdd

CLUES = "1... .3.. ..2. ...4".replace(" ", "")
ROWS = [range(start, start + 4) for start in range(0, 16, 4)]
COLUMNS = [range(start, 16, 4) for start in range(4)]
BOXES = [(corner, corner + 1, corner + 4, corner + 5) for corner in (0, 2, 8, 10)]


def filled(cells):
    digits = iter(cells)
    return [next(digits) + 1 if clue == "." else int(clue) for clue in CLUES]


def is_solved(cells):
    grid = filled(cells)
    groups = ROWS + COLUMNS + BOXES
    return all(grid[a] != grid[b] for group in groups for a, b in combinations(group, 2))


model = xmdd.from_program(is_solved, {"cells": [2] * CLUES.count(".")})
oracle = xmdd.synthesize(model, kind="phase", strategy="netlist")
print(oracle)
print(oracle.verify())
