"""Skips the doctests that need a framework that is not installed."""

from importlib.util import find_spec

import pytest

from xmdd.backends import FRAMEWORKS
from xmdd.errors import MissingExtraError

MISSING = [framework for framework in FRAMEWORKS if find_spec(framework) is None]

# A module that imports a framework when it is loaded has a path that starts with its name.
collect_ignore_glob = [
    f"{folder}/{framework}*"
    for folder in ("xmdd", "xmdd/integrations", "backends")
    for framework in MISSING
]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    try:
        return (yield)
    except Exception as failure:
        first, *_ = getattr(failure, "failures", [failure])
        _, error, _ = getattr(first, "exc_info", (None, None, None))
        if isinstance(error, MissingExtraError) and error.name in MISSING:
            pytest.skip(str(error))
        raise
