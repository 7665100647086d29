"""Draw diagram.png and tradeoffs.png again. This needs Graphviz and the plot extra.

python docs/images/regenerate.py
"""

import contextlib
import runpy
import shutil
import tempfile
from pathlib import Path

IMAGES = Path(__file__).resolve().parent
EXAMPLES = IMAGES.parents[1] / "examples"

with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    diagram = runpy.run_path(str(EXAMPLES / "paper_example.py"))["diagram"]
    diagram.draw(IMAGES / "diagram.png", bdd=True)
    runpy.run_path(str(EXAMPLES / "aes_sbox.py"))
    shutil.copyfile("aes_sbox.png", IMAGES / "tradeoffs.png")
