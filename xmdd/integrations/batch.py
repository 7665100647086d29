"""Oracles for many models at once."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from xmdd.api import as_model, synthesize
from xmdd.bdd import Bdd
from xmdd.errors import InputError, XmddError
from xmdd.frontend.loading import load
from xmdd.limits import limits_or_default
from xmdd.model import Model
from xmdd.oracle import Oracle
from xmdd.support.files import FilePath
from xmdd.support.progress import report
from xmdd.synthesis.options import Options

if TYPE_CHECKING:
    from concurrent.futures import Executor

_NODES_PER_CHUNK, _FILES_PER_CHUNK = 256, 8
"""Enough work to outweigh sending a task, and little enough to share out evenly."""

_Source = Model | FilePath | XmddError


def synthesize_many(
    models: Iterable[Any],
    executor: "Executor | None" = None,
    *,
    verify: bool = False,
    progress: Callable[[int, int], object] | None = None,
    **options: Any,
) -> list[Oracle | XmddError]:
    """An oracle for each model, in order. A model that fails has its `XmddError` in its place.

    Args:
        models: Whatever `synthesize` takes, or paths, which the workers load.
        executor: Any `concurrent.futures.Executor`, such as Dask's `client.get_executor()`. It is
            left open. With none, the work is done here.
        verify: Whether the workers verify each oracle. Its `verification` then tells whether it
            was proved, or only tested.
        progress: Called here with the number of models done, and the number in all.
        **options: Those of `synthesize`. A bad one is raised before any work starts.

    >>> import xmdd
    >>> models = [xmdd.from_expression("a ^ b"), xmdd.from_expression("a & b & c")]
    >>> parity, product = synthesize_many(models, ancillas=0)
    >>> parity.cost.t, type(product).__name__
    (0, 'BudgetError')
    """
    from xmdd.support.executors import attempt, map_unordered

    _check(models, executor, progress, options)
    sources = [attempt(_portable, model) for model in models]
    work = partial(_oracle, verify=verify, options=options)
    outcomes: dict[int, Oracle | XmddError] = {}
    for place, outcome in map_unordered(work, sources, executor, _share):
        outcomes[place] = outcome
        report("synthesizing", len(outcomes), len(sources))
        if progress:
            progress(len(outcomes), len(sources))
    return [outcomes[place] for place in range(len(sources))]


def _check(models: object, executor: object, progress: object, options: dict[str, Any]) -> None:
    if isinstance(models, str | bytes | Mapping) or not isinstance(models, Iterable):
        raise InputError(f"models must be a list of models or paths, not a {type(models).__name__}")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    if hasattr(executor, "get_executor"):
        raise InputError("a Dask client is not an Executor; pass client.get_executor()")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of (done, total), not {progress!r}")
    known = [field.name for field in fields(Options)]
    for name in options:
        if name not in known:
            raise InputError(f"{name!r} is no option of synthesize; it has {', '.join(known)}")
    checked: dict[str, Any] = options | {"limits": limits_or_default(options.get("limits"))}
    Options(**checked)


def _portable(source: Any) -> Model | FilePath:
    """What can go to another process, which the nodes of `dd` cannot."""
    return source if isinstance(source, str | os.PathLike) else as_model(source)


def _share(source: _Source) -> float:
    if isinstance(source, Model):
        logic = source.logic
        nodes = len(logic) if isinstance(logic, Bdd) else len(logic.nodes)
        return (nodes + len(source.outputs)) / _NODES_PER_CHUNK
    return 1 / _FILES_PER_CHUNK


def _oracle(source: _Source, verify: bool, options: dict[str, Any]) -> Oracle:
    if isinstance(source, XmddError):
        raise source
    model = source if isinstance(source, Model) else load(source, limits=options.get("limits"))
    oracle = synthesize(model, **options)
    verification = oracle.verify() if verify else None
    # The cost is counted by the worker, but the far longer Clifford+T gate list stays behind.
    lean = replace(oracle)
    vars(lean).update(cost=oracle.cost, verification=verification)
    return lean
