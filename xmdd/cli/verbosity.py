"""Shows what the package logs, for `-v`."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from xmdd.cli.streams import note


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


@contextmanager
def showing_log(verbosity: int) -> Iterator[None]:
    """Inside the block, show the summaries or, from 2 up, every record."""
    logger, handler = logging.getLogger("xmdd"), _Notes()
    level = logger.level
    logger.setLevel(logging.INFO if verbosity == 1 else logging.DEBUG)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
