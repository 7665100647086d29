"""Truth tables as spreadsheets keep them: CSV and TSV, with a row for each assignment."""

from xmdd.formats.sheets.grid import read_sheet
from xmdd.formats.sheets.table import model_of_sheet
from xmdd.formats.source import Source
from xmdd.model import Model


def read(source: Source) -> Model:
    """The model in a file of rows and columns."""
    return model_of_sheet(read_sheet(source))
