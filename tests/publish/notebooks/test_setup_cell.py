import sys

import pytest

import lectures_py
from lectures_py.publish.notebooks.setup_cell import source


def test_it_is_silent_when_all_is_well_and_with_a_newer_helper(monkeypatch, capsys):
    cell = source(["import sympy as sp"])
    exec(cell, {})
    monkeypatch.setattr(lectures_py, "__version__", "10.0.0")
    exec(cell, {})
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["ipywidgets", "scipy", "sympy"])
def test_a_missing_library_is_named_with_its_cure(name, monkeypatch):
    monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(RuntimeError, match=f"{name} is missing. Run `%pip install {name}`"):
        exec(source(["import sympy as sp"]), {})


def test_the_first_release_had_no_version_and_is_older(monkeypatch):
    monkeypatch.delattr(lectures_py, "__version__")
    with pytest.raises(RuntimeError, match="version 1.0.0, older than this notebook.*download"):
        exec(source(), {})
