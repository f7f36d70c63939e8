"""The example files of docs/option-chains.md give their quotes, by the calls printed under them."""

import re
from pathlib import Path

import pytest

import lectures_py as lp

PAGE = Path(__file__).parents[2] / "docs/option-chains.md"
EXAMPLE = re.compile(r"`(\w+\.csv)`[^`]*```csv\n(.*?)```\s*```python\n(.*?)```", re.S)


@pytest.fixture
def quotes(tmp_path, monkeypatch):
    """What each example's code leaves in `quotes`, under its file's name."""
    monkeypatch.chdir(tmp_path)
    found = {}
    for name, content, code in EXAMPLE.findall(PAGE.read_text("utf-8")):
        Path(name).write_text(content, "utf-8")
        names = {"lp": lp}
        exec(code, names)
        found[name] = names["quotes"]
    return found


def test_calls_and_puts_side_by_side(quotes):
    wide = quotes["wide.csv"]
    assert wide.strikes.tolist() == [90, 95, 100, 105] * 2
    assert wide.is_call.tolist() == [True] * 4 + [False] * 4
    assert wide.bids.tolist() == [10.9, 6.8, 3.65, 1.7, 0.3, 1.15, 2.95, 5.9]
    assert wide.asks.tolist() == [11.1, 6.95, 3.8, 1.8, 0.4, 1.25, 3.1, 6.1]


def test_one_option_a_row(quotes):
    rows = quotes["symbols.csv"]
    assert rows.strikes.tolist() == [95, 100] * 2
    assert rows.is_call.tolist() == [True, True, False, False]
    assert rows.bids.tolist() == [6.8, 3.65, 1.15, 2.95]
    assert rows.asks.tolist() == [6.95, 3.8, 1.25, 3.1]
    assert rows.years == pytest.approx(65 / 365)


def test_a_grid_of_volatilities(quotes):
    grid = quotes["grid.csv"]
    assert grid.strikes.tolist() == [90, 95, 100, 105]
    assert grid.vols == pytest.approx([0.23, 0.215, 0.205, 0.195])
    assert grid.years == pytest.approx(155 / 365)
