"""Clocks, and a process to start them in."""

import gc
import os
import platform
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeVar

Value = TypeVar("Value")


def timed(work: Callable[[], Value]) -> tuple[float, Value]:
    """The work's CPU time, which other processes disturb less than the clock, and its value."""
    gc.collect()
    started = time.process_time()
    value = work()
    return time.process_time() - started, value


def best_seconds(work: Callable[[], object], repeats: int) -> float:
    return min(timed(work)[0] for _ in range(repeats))


def peak_bytes(work: Callable[[], object]) -> int:
    """The most that Python allocated during the work. CUDD's memory is not seen."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def peak_megabytes() -> float:
    """The most memory that this process, or one that it has run, has held."""
    import resource

    peak = max(resource.getrusage(who).ru_maxrss for who in (0, resource.RUSAGE_CHILDREN))
    status = Path("/proc/self/status")
    if status.exists():
        # On Linux that figure starts at the parent's, so the process's own is read apart.
        own = int(status.read_text().partition("VmHWM:")[2].split()[0])
        return max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) / 1024
    return peak / 1024**2


def in_fresh_process(work: Callable[..., Value], *arguments: Any) -> Value:
    """Run the work where no cache is warm, and no memory has been used."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def machine() -> str:
    load = f", load {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    python = f"Python {platform.python_version()}"
    return f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores{load}, {python}"
