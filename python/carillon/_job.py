"""Runs the solver on a thread of its own, while the caller's shows progress and awaits Ctrl-C."""
import numbers
import os
import sys
import threading
import time
from typing import Any

from . import _core
from ._errors import InputError
from ._outcome import Outcome
from ._theory import path_bytes

# In seconds. Work that ends sooner than BAR_DELAY shows no bar.
POLL = 0.1
BAR_DELAY = 1.0
# How long Ctrl-C waits for the solver. One inside a single long call of a library ends later.
PATIENCE = 0.6

UNITS = {"run": "row", "check": "check"}

_running: set[threading.Thread] = set()
# The end of each job that was told to stop.
_stopping: set[threading.Event] = set()


def _is_watched() -> bool:
    """Whether a person sees standard error, in a terminal or a notebook."""
    stream = sys.stderr
    return stream is not None and (type(stream).__module__.startswith("ipykernel")
                                   or getattr(stream, "isatty", bool)())


class _Bar:
    """One bar for each stage, which is erased when the stage ends."""

    def __init__(self, unit: str) -> None:
        self._unit = unit
        self._stage = ""
        self._bar: Any = None

    def show(self, stage: str, done: int, total: int, resumed: int) -> None:
        if stage != self._stage:
            self.close()
            self._stage = stage
            try:
                from tqdm import tqdm
            except ImportError:
                return
            # Its monitor is a thread that would outlive the call.
            plain = type("Bar", (tqdm,), {"monitor_interval": 0})
            self._bar = plain(desc=stage, unit=self._unit, initial=resumed, leave=False)
            self._bar.start_t -= BAR_DELAY if stage == "solving" else 0
        if self._bar is not None:
            self._bar.total = total or None
            self._bar.n = done
            self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None


def thread_count(threads: int | None) -> int:
    if threads is None:
        return 0
    if not isinstance(threads, numbers.Integral) or not 1 <= threads <= _core.most_threads:
        raise InputError(f"threads: {threads!r} is not an integer from 1 to {_core.most_threads}; "
                         "leave it out to use every core")
    return int(threads)


def perform(plan: _core.Plan, command: str, *, out: "str | os.PathLike[str] | None" = None,
            threads: int | None = None, progress: bool | None = None) -> Outcome:
    arguments = (plan, command, b"" if out is None else path_bytes(out), thread_count(threads))
    # It may still hold the folder that this call resumes.
    for straggler in list(_stopping):
        straggler.wait()
        _stopping.discard(straggler)

    job = _core.Job()
    ended = threading.Event()
    outcomes: list[Outcome] = []
    errors: list[BaseException] = []

    def work() -> None:
        _running.add(worker)
        try:
            outcomes.append(job.perform(*arguments))
        except BaseException as error:
            errors.append(error)
        finally:
            _running.discard(worker)
            ended.set()

    # Not a daemon: the interpreter must not unload the solver while it works.
    worker = threading.Thread(target=work, name="carillon", daemon=False)
    bar = _Bar(UNITS.get(command, "point"))
    shows = _is_watched() if progress is None else progress
    start = time.monotonic()
    try:
        worker.start()
        while not ended.wait(POLL):
            if shows and time.monotonic() - start > BAR_DELAY:
                bar.show(*job.progress())
        worker.join()
    except BaseException:
        job.stop()
        if worker.ident is not None:
            _stopping.add(ended)
            ended.wait(PATIENCE)
        raise
    finally:
        bar.close()
    if errors:
        raise errors.pop().with_traceback(None)
    return outcomes[0]


def _before_fork() -> None:
    """A child would inherit the solver's pool of threads without the threads."""
    # A worker that Python has joined takes a moment more to leave the pool.
    for _ in range(20):
        if _running or _core.release_threads():
            return
        time.sleep(0.005)


def _in_child() -> None:
    _running.clear()
    _stopping.clear()


os.register_at_fork(before=_before_fork, after_in_child=_in_child)
