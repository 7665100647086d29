"""Sphinx's settings. `tox -e docs` builds the site."""

import xmdd

project, release, copyright = "xmdd", xmdd.__version__, "The xmdd authors"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
html_theme = "furo"
myst_heading_anchors = 4
default_role = "code"  # Docstrings mark code with single backticks.
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints_format = "short"
python_use_unqualified_type_names = True
python_maximum_signature_line_length = 100
