"""Run the chapters' notebooks, and store them in book/notebooks."""

import argparse
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
import yaml
from nbformat import NotebookNode

from lectures_py.figures._lasting import WIDGET_VIEW
from lectures_py.publish.addresses import Addresses
from lectures_py.publish.contents import NOTEBOOKS, STUDENT_NOTEBOOKS
from lectures_py.publish.kernels import MOST_KERNELS, run_notebook
from lectures_py.publish.notebooks import setup_cell
from lectures_py.publish.notebooks.conversion import convert_book
from lectures_py.publish.notebooks.editions import for_the_repository

STORED_OUTPUTS = ("text/plain", "text/latex", "text/html", "image/png")
RANDOM_KEY = re.compile(r"lp-[0-9a-f]{32}|(?:(?<=%23)|(?<=id='))f[0-9a-f]{7}(?=-)")


def execute(notebook: NotebookNode) -> NotebookNode:
    """Run a notebook and keep its text, which nbval compares, and its pictures, but no widget."""
    run_notebook(notebook, store_widget_state=False)
    notebook.metadata.language_info = {"name": "python"}
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        cell.outputs = [each for each in cell.outputs if WIDGET_VIEW not in each.get("data", ())]
    for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
        if output.get("name") == "stderr":
            raise ValueError(f"a cell printed a warning: {output.text}")
        if "data" in output:
            output.data = {key: output.data[key] for key in STORED_OUTPUTS if key in output.data}
            output.metadata = {}
            if html := output.data.get("text/html"):
                output.data["text/html"] = _repeatable(html)
    return notebook


def main(arguments: list[str] | None = None) -> None:
    """Write the named notebooks, or all of them, for the book in the current folder."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="default: every chapter")
    parser.add_argument(
        "--address-only",
        action="store_true",
        help="run nothing, and only copy the address in _config.yml into the stored notebooks",
    )
    options = parser.parse_args(arguments)
    notebooks = convert_book(Path(), options.names)
    names = options.names or list(notebooks)
    if unknown := set(names) - notebooks.keys():
        known = ", ".join(convert_book(Path()))
        parser.error(f"no chapter is named {min(unknown)!r}; choose from {known}")
    address = _committed_addresses().helper
    Path(NOTEBOOKS).mkdir(exist_ok=True)
    paths = [Path(NOTEBOOKS, f"{name}.ipynb") for name in names]
    with ThreadPoolExecutor(MOST_KERNELS) as pool:
        if options.address_only:
            finished: Iterator[Any] = (nbformat.read(path, as_version=4) for path in paths)
        else:
            finished = pool.map(execute, map(notebooks.get, names))
        for path, notebook in zip(paths, finished, strict=True):
            text = nbformat.writes(setup_cell.with_helper_address(notebook, address))
            path.write_text(text + "\n", encoding="utf-8", newline="\n")
            print(f"wrote {path}")
    Path(STUDENT_NOTEBOOKS).mkdir(exist_ok=True)
    for name, content in for_the_repository(Path()).items():
        Path(STUDENT_NOTEBOOKS, name).write_bytes(content)


def _committed_addresses() -> Addresses:
    # Not the environment's: a committed file must not depend on who generated it.
    config = yaml.safe_load(Path("_config.yml").read_text(encoding="utf-8"))
    html, repository = config.get("html") or {}, config.get("repository") or {}
    return Addresses(
        html.get("baseurl", ""), repository.get("url", ""), repository.get("branch", "")
    )


def _repeatable(html: str) -> str:
    """Number an explorer's random keys, so that an unchanged chapter gives an unchanged file."""
    keys: dict[str, int] = {}
    return RANDOM_KEY.sub(lambda key: f"lp{keys.setdefault(key[0], len(keys))}", html)
