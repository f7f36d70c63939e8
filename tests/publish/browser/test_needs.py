"""A cell that is run alone, after the cells that it needs, prints what Run All gives."""

import matplotlib
import matplotlib.pyplot as plt
import nbformat
import pytest
from book_paths import CHAPTERS, NOTEBOOKS
from prerequisites import sampled

from lectures_py.publish.browser.needs import needed


def plan(*sources, ran=""):
    cells = list(zip("abcdefgh", sources, strict=False))
    return "".join(needed(cells, [(key, dict(cells).get(key, "K = 0")) for key in ran]))


@pytest.mark.parametrize(
    ("sources", "ran", "wanted"),
    [
        (["K = 1", "slow = 2", "print(K)"], "", "a"),
        (["K = 1", "slow = 2", "print(K)"], "a", ""),
        (["K = 1", "K = 2", "print(K)"], "", "b"),
        (["K = 1", "K = 2", "print(K)"], "ba", "b"),  # an earlier cell was run again
        (["K = 1", "print(K)"], "az", "a"),  # or a later one
        (["K = 1", "K += 1"], "ab", ""),
        (["K = 1", "K = 2\nprint(K)"], "", ""),
        (["K = 1", "for K in range(3): print(K)"], "", ""),
        (["K = 1", "def f(): return K", "K = 2", "f()"], "abc", ""),
        (["K = 1", "def f(): return K", "K = 2", "f()"], "ab", "c"),
        (["S = K = 1", "K = 2", "print(S, K)"], "b", "ab"),
        (["rows = []", "rows.append(1)", "rows[0] = 2", "len(rows)", "print(rows)"], "", "abc"),
        (["import os", "import os\nslow = 2", "os.sep"], "a", ""),
        (["K = 1", "K = (", "%time 1\nprint(K, undefined)"], "", "a"),
    ],
)
def test_only_what_is_missing_or_stale_is_run(sources, ran, wanted):
    assert plan(*sources, ran=ran) == wanted


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
@pytest.mark.parametrize("name", sampled(CHAPTERS, "breeden-litzenberger"))
def test_every_cell_of_a_chapter_can_be_the_first(name, capsys):
    cells = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4).cells
    code = {cell.id: cell for cell in cells if cell.cell_type == "code"}
    above = []
    for cell in code.values():
        above.append((cell.id, cell.source))
        names = {}
        with matplotlib.rc_context({"backend": "agg"}):
            for key in *needed(above, []), cell.id:
                capsys.readouterr()
                exec(code[key].source, names)
                plt.close("all")
        assert capsys.readouterr().out == "".join(each.get("text", "") for each in cell.outputs)
