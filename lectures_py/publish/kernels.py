"""Run a notebook, for the site and for the stored notebooks alike."""

import os
from typing import Any

import zmq
from jupyter_client import KernelManager
from nbclient import NotebookClient
from nbformat import NotebookNode
from traitlets.config import Config

MOST_KERNELS = 2  # each holds a chapter's simulations in memory
CELL_SECONDS = 180


def run_notebook(notebook: NotebookNode, **options: Any) -> NotebookNode:
    """Fill in a notebook's outputs, in a kernel of its own. `options` are nbclient's."""
    # An open connection draws a warning, so it is encrypted where Jupyter can do that.
    able = "transport_encryption" in KernelManager.class_trait_names() and zmq.has("curve")
    client = NotebookClient(
        notebook,
        config=Config({"KernelManager": {"transport_encryption": "auto"}} if able else {}),
        timeout=CELL_SECONDS,
        record_timing=False,
        shutdown_kernel="immediate",
        coalesce_streams=True,  # or a line that arrives in two pieces would be shown as two
        **options,
    )
    # Two kernels' BLAS threads would fight for the cores.
    return client.execute(env={"OMP_NUM_THREADS": "1", **os.environ})
