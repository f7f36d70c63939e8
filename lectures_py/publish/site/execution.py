"""Run the chapters, two at a time, ahead of Sphinx, which finds their outputs in its cache."""

import hashlib
import shutil
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from docutils import nodes
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import SphinxError
from threadpoolctl import threadpool_limits

from lectures_py.publish.contents import PACKAGE, helper_files
from lectures_py.publish.kernels import MOST_KERNELS, run_notebook


class ChapterFailed(SphinxError):
    """A cell raised, or did not finish."""

    category = "A chapter did not run"


class Kernels:
    """The chapters that one build runs. Each thread only waits for its kernel."""

    def __init__(self) -> None:
        self.pool = ThreadPoolExecutor(MOST_KERNELS)
        self.runs: dict[str, Future[CacheBundleIn]] = {}

    def start(self, app: Sphinx, env: Any, pages: list[str]) -> None:
        """Queue each page that is about to be read, unless its code has been run already."""
        threadpool_limits(1)  # the roles and the answers compute here, beside the kernels
        cache = get_cache(app.config.nb_execution_cache_path)
        for page in pages:
            path = Path(env.doc2path(page))
            if is_myst_markdown_notebook(text := path.read_text(encoding="utf-8")):
                notebook = read_myst_markdown_notebook(text, path=path)
                try:
                    cache.match_cache_notebook(notebook)
                except KeyError:
                    self.runs[page] = self.pool.submit(_run, notebook, path)

    def collect(self, app: Sphinx, page: str, source: list[str]) -> None:
        """Wait for the outputs of the page that Sphinx has come to, and put them in the cache."""
        if run := self.runs.pop(page, None):
            cache = get_cache(app.config.nb_execution_cache_path)
            cache.cache_notebook_bundle(run.result(), check_validity=False, overwrite=True)

    def stop(self, app: Sphinx, error: Exception | None) -> None:
        """After a failure, start no more chapters."""
        self.pool.shutdown(cancel_futures=True)


def _run(notebook: NotebookNode, path: Path) -> CacheBundleIn:
    start = time.perf_counter()
    try:
        run_notebook(notebook, resources={"metadata": {"path": path.parent}})
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        raise ChapterFailed(f"{path}: {error}") from None
    seconds = time.perf_counter() - start
    return CacheBundleIn(notebook, str(path), data={"execution_seconds": seconds})


def choose_cache(app: Sphinx, config: Config) -> None:
    """Outputs hold only for the helper that computed them, so its digest names their cache."""
    digest = hashlib.sha256(b"".join(helper_files().values())).hexdigest()[:12]
    folder = Path(app.doctreedir, "outputs", digest)
    if not folder.exists():
        shutil.rmtree(folder.parent, ignore_errors=True)
    config.nb_execution_cache_path = str(folder)


def depend_on_package(app: Sphinx, doctree: nodes.document) -> None:
    """Read a page again when the code behind it changes, so that no page goes stale."""
    for path in PACKAGE.rglob("*.py"):
        app.env.note_dependency(str(path))


def setup(app: Sphinx) -> None:
    """Connect these steps to the build."""
    kernels = Kernels()
    app.connect("config-inited", choose_cache)
    app.connect("env-before-read-docs", kernels.start)
    app.connect("source-read", kernels.collect)
    app.connect("doctree-read", depend_on_package)
    app.connect("build-finished", kernels.stop)
