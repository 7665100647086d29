"""Chooses values for the rows on which a model does not care."""

from collections.abc import Iterator

from xmdd.model import Model
from xmdd.synthesis.options import Options


def completions(model: Model, options: Options) -> Iterator[Model]:
    """A few functions that agree with the model wherever it cares, and should be cheap."""
    yield from ()
