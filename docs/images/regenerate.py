"""Draw the examples' pictures again. This needs Graphviz, the extras and qdk.

python docs/images/regenerate.py

The other pictures are measurements. `python -m benchmarks real` writes real.png, and
`python -m benchmarks compare` writes comparison.png and savings.png, into benchmarks/results.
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
    runpy.run_path(str(EXAMPLES / "resource_estimate.py"))
    shutil.copyfile("resource_estimate.png", IMAGES / "resources.png")
