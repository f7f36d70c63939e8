"""Hosts that serve Python badly. The student gets Python, or the cause."""

import shutil
import socket

import pytest
from notebook_pages import open_notebook
from playwright.sync_api import expect

from lectures_py.publish.browser.lite import point_at

NAME = "00-index.ipynb"


@pytest.mark.parametrize(
    ("file", "says"),
    [
        ("pyodide.asm.wasm", "pyodide.asm.wasm: the file is cut off"),
        pytest.param("scipy*", "the host's copy is damaged", marks=pytest.mark.sweep),
        pytest.param("python_stdlib.zip", "is cut off", marks=pytest.mark.sweep),
    ],
)
def test_a_file_that_is_cut_off_is_named(file, says, student, copy, runtime, serve, tmp_path):
    (path,) = shutil.copytree(runtime, tmp_path / "damaged").glob(file)
    path.write_bytes(path.read_bytes()[:1_000_000])
    point_at(copy, serve(path.parent))
    expect(open_notebook(student, NAME).locator(".lp-bar")).to_contain_text(says)


@pytest.mark.sweep  # since it waits for half a minute
def test_a_host_that_never_answers_is_named(student, copy):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        point_at(copy, address := f"http://127.0.0.1:{silent.getsockname()[1]}")
        bar = open_notebook(student, NAME).locator(".lp-bar")
        expect(bar).to_contain_text(f"{address}/ (pyodide-lock.json: the host sent nothing for 30")
