"""Time and memory of a clean build, and of a rebuild after an edit. It leaves a fresh site."""

import contextlib
import os
import pickle
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil

BUILD = [Path(sys.executable).with_name("jupyter-book"), "build", "."]


def build():
    """Return the seconds that a build takes, and the peak memory of all its processes."""
    start, peak, log = time.perf_counter(), 0, Path("_build/benchmark.log")
    log.parent.mkdir(exist_ok=True)
    with log.open("w") as output:
        process = psutil.Popen(BUILD, stdout=output, stderr=subprocess.STDOUT)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.25)
    if process.returncode:
        sys.exit(f"The build failed: see {log}")
    return time.perf_counter() - start, peak


def execution_seconds():
    """Each chapter's running time, as the build recorded it."""
    records = pickle.loads(Path("_build/.doctrees/environment.pickle").read_bytes()).nb_metadata
    return {page: data["exec_data"]["runtime"] for page, data in records.items() if data}


if __name__ == "__main__":
    for folder in ("html", ".doctrees", "jupyter_execute"):
        shutil.rmtree(Path("_build", folder), ignore_errors=True)
    seconds, peak = build()
    print(f"\nclean build on {os.cpu_count()} cores: {seconds:.0f} s, {peak / 1e9:.2f} GB")
    chapters = execution_seconds()
    slowest = max(chapters, key=chapters.get)
    print(f"slowest chapter: {slowest}, {chapters[slowest]:.0f} s")
    Path(f"{slowest}.md").touch()
    again, _ = build()
    print(f"rebuild after editing its prose: {again:.0f} s, {again / seconds:.2f} of a clean build")
