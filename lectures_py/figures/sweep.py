"""Run an explorer through every state, since executing a notebook tries only the default one."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lectures_py.figures._limits import strays
from lectures_py.figures.explorer import Explorer
from lectures_py.figures.marks import HLine, Mark, VLine


def sweep_faults(explorer: Explorer) -> list[str]:
    """List what goes wrong anywhere in an explorer's range, with the first state that shows it.

    A fault is a value that is not finite or a mark that leaves its axes, unless it is allowed to.
    """
    first_seen: dict[str, dict[str, Any]] = {}
    for state in explorer.states():
        for fault in _faults(explorer, state):
            first_seen.setdefault(fault, state)
    return [f"{explorer.name}: {fault} at {state}" for fault, state in first_seen.items()]


def _faults(explorer: Explorer, state: dict[str, Any]) -> Iterator[str]:
    frame = explorer.evaluate(**state)
    for (_, mark), outline in zip(explorer.marks, explorer.outlines(frame), strict=True):
        if not _is_finite(mark, frame[mark.key]):
            yield f"{mark.key!r} is not finite"
        for axis in strays(mark, outline):
            yield f"{mark.key!r} leaves its {axis} axis"
    for readout in explorer.readouts:
        value = frame[readout.key]
        if not isinstance(value, str) and not np.isfinite(value):
            yield f"readout {readout.key!r} is not finite"


def _is_finite(mark: Mark, data: Any) -> bool:
    parts = [data] if isinstance(mark, VLine | HLine) else data
    return all((~np.isinf(part) if mark.gaps else np.isfinite(part)).all() for part in parts)
