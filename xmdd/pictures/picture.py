"""A drawn diagram, and Graphviz, which turns it into an image."""

import os
from dataclasses import dataclass

from xmdd.errors import InputError, MissingExtraError, XmddError
from xmdd.support.files import FilePath, display_name

PICTURE_FORMATS = ("dot", "svg", "png", "pdf")
_PNG_DPI = 144


@dataclass(frozen=True, repr=False)
class Picture:
    """What `Diagram.draw` returns. A notebook shows it."""

    dot: str
    """The source, in Graphviz's DOT language."""

    def __repr__(self) -> str:
        return "<Picture of a diagram>"

    def render(self, format: str = "svg") -> bytes:
        """The picture as "dot", or by Graphviz as "svg", "png" or "pdf".

        >>> import xmdd
        >>> xmdd.reduce(xmdd.from_expression("a & b")).draw().render("dot")[:12]
        b'digraph xmdd'
        """
        import subprocess

        check_format(format)
        if format == "dot":
            return self.dot.encode()
        command = [_graphviz(), f"-T{format}", *[f"-Gdpi={_PNG_DPI}"] * (format == "png")]
        try:
            ended = subprocess.run(command, input=self.dot.encode(), capture_output=True)
        except OSError as error:
            complaint = str(error)
        else:
            if ended.stdout and not ended.returncode:
                return ended.stdout
            complaint = ended.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise XmddError(f"Graphviz failed ({complaint or 'silently'}); write a .dot file instead")

    def _repr_svg_(self) -> str | None:
        try:
            return self.render("svg").decode()
        except XmddError:
            return None


def picture_format(path: FilePath) -> str:
    """The format that a file's suffix asks for.

    >>> picture_format("diagram.PNG"), picture_format("diagram.gv")
    ('png', 'dot')
    """
    name = display_name(path)
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()[1:].replace("gv", "dot")
    if suffix not in PICTURE_FORMATS:
        raise InputError(f"{name}: the suffix names no picture; use .dot, .svg, .png or .pdf")
    return suffix


def check_format(format: str) -> None:
    """Refuse a format that is unknown, or that needs a Graphviz that is not there."""
    if format not in PICTURE_FORMATS:
        raise InputError(f"format must be one of {', '.join(PICTURE_FORMATS)}, not {format!r}")
    if format != "dot":
        _graphviz()


def _graphviz() -> str:
    from shutil import which

    program = which("dot")
    if program is None:
        raise MissingExtraError(
            "Graphviz's dot program is not on the PATH; install Graphviz (apt install graphviz, "
            "brew install graphviz or winget install graphviz), or write a .dot file",
            name="graphviz",
        )
    return program
