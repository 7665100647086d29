"""Where the work runs: here, on local processes, or on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context

from benchmarks.harness.journal import versions


@contextmanager
def executor_for(jobs: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    """Dask's, given an address. Otherwise `jobs` processes, or none for a single job."""
    if scheduler:
        with _cluster(scheduler) as executor:
            yield executor
    elif jobs == 1:
        yield None
    else:
        # Qiskit's threads do not survive a fork.
        with ProcessPoolExecutor(jobs, mp_context=get_context("spawn")) as pool:
            yield pool


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise SystemExit("Dask is not installed; pip install distributed") from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SystemExit(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        ours = versions()
        try:
            found = client.run(versions)
        except ImportError as error:
            raise SystemExit(f"{error} on a worker; start it in a copy of this checkout") from None
        if not found:
            raise SystemExit(f"the scheduler at {address} has no workers; start some first")
        for worker, theirs in found.items():
            if theirs != ours:
                raise SystemExit(f"the worker {worker} has {theirs}; give it {ours}, as here")
        yield client.get_executor(pure=False)
