"""Clocks and memory. This imports no xmdd, so that a peer's own environment can use it."""

import gc
import os
import platform
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

Returned = TypeVar("Returned")


def cpu_seconds() -> float:
    """The CPU time of this process and of the programs that it has run."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def timed(work: Callable[[], Returned]) -> tuple[float, Returned]:
    """The CPU time of `work`, which other processes disturb less than the clock, and its value."""
    gc.collect()
    started = cpu_seconds()
    value = work()
    return cpu_seconds() - started, value


def peak_megabytes() -> float:
    """The most memory that this process, or one that it has run, has held. Windows gives 0."""
    try:
        import resource
    except ImportError:
        return 0

    peak = max(resource.getrusage(who).ru_maxrss for who in (0, resource.RUSAGE_CHILDREN))
    status = Path("/proc/self/status")
    if status.exists():
        # On Linux that figure starts at the parent's, so the process's own is read apart.
        own = int(status.read_text().partition("VmHWM:")[2].split()[0])
        return max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) / 1024
    return peak / 1024**2


def machine() -> str:
    load = f", load {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    python = f"Python {platform.python_version()}"
    return f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores{load}, {python}"
