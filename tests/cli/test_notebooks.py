import itertools
import re
import subprocess
import sys

import nbformat
import pytest
from book_paths import CHAPTERS, NOTEBOOKS
from environments import variables

from lectures_py.cli import notebooks as notebooks_command
from lectures_py.cli.main import main
from lectures_py.exercises.questions import question_of
from lectures_py.publish.notebooks.editions import BLANK_ANSWER, WRITTEN_ANSWER
from lectures_py.publish.notebooks.setup_cell import helper_address

NAMES = sorted(path.name for path in NOTEBOOKS.glob("*.ipynb"))


def is_solution(cell):
    return "solution" in cell.metadata.get("tags", ())


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def student(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class") / "week one" / "é"
    code = "import sys; from lectures_py.cli.main import main; main(); print(*sys.modules)"
    command = [sys.executable, "-c", code, "notebooks", folder]
    loaded = subprocess.check_output(command, text=True, env=variables()).split()
    assert not {"sphinx", "myst_nb", "nbformat", "yaml"} & set(loaded)
    assert sorted(path.name for path in folder.iterdir()) == NAMES
    return folder


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_student_edition_has_an_answer_cell_in_place_of_each_solution(name, student):
    notebook = nbformat.read(student / f"{name}.ipynb", as_version=4)
    nbformat.validate(notebook)
    expected = []
    for cell in nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4).cells:
        expected += [] if is_solution(cell) else [cell.source]
        if label := cell.metadata.get("exercise"):
            expected.append(question_of(label).starter() if question_of(label) else BLANK_ANSWER)
    assert [cell.source for cell in notebook.cells if cell.source != WRITTEN_ANSWER] == expected
    assert not any("# Solution" in cell.source for cell in notebook.cells)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert outputs and all("image/png" in output.get("data", ()) for output in outputs)
    for cell, after in itertools.pairwise(notebook.cells):
        if "exercise" in cell.metadata and re.search("Show that|[Ee]xplain", cell.source):
            assert (after.cell_type, after.source) == ("markdown", WRITTEN_ANSWER)


@pytest.mark.parametrize("name", CHAPTERS)
def test_no_student_cell_can_depend_on_a_solution(name):
    # So what nbval runs, and the starters that the self-check tests run, cover the student edition.
    cells = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4).cells
    code = [cell for cell in cells if cell.cell_type == "code"]
    assert [is_solution(cell) for cell in code] == sorted(map(is_solution, code))
    assert "from lectures_py.exercises import check" in code[1].source


def test_the_teachers_edition_is_the_stored_notebooks(tmp_path, monkeypatch):
    monkeypatch.setattr("os.environ", variables())
    assert main(["notebooks", str(tmp_path), "--solutions"]) == 0
    for name in NAMES:
        assert (tmp_path / name).read_bytes() == (NOTEBOOKS / name).read_bytes()


def test_the_notebooks_take_the_sites_address_from_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("LECTURES_PY_SITE_URL", "http://127.0.0.1/book")
    assert main(["notebooks", str(tmp_path)]) == 0
    address = helper_address(nbformat.read(tmp_path / NAMES[0], as_version=4))
    assert address == "http://127.0.0.1/book/downloads/lectures_py.zip"


def test_work_is_replaced_only_by_force(tmp_path, capsys):
    folder = tmp_path / "class"
    folder.mkdir()
    for path in folder / NAMES[-1], folder / "mine.txt", tmp_path / "linked":
        path.write_text("my work")
    (folder / NAMES[-2]).symlink_to(tmp_path / "linked")
    (folder / NAMES[-3]).symlink_to(tmp_path / "nothing")
    before = snapshot(tmp_path)
    assert main(["notebooks", str(folder)]) == 1
    assert f"has {', '.join(NAMES[-3:])}." in capsys.readouterr().err
    assert snapshot(tmp_path) == before
    assert main(["notebooks", str(folder), "--force"]) == 0
    assert all(nbformat.read(folder / name, as_version=4).cells for name in NAMES)
    assert (folder / "mine.txt").read_text() == (tmp_path / "linked").read_text() == "my work"


@pytest.mark.parametrize(
    ("target", "says"),
    [("file", "must be a folder"), ("class", NAMES[-1]), ("book/notebooks", "book's own")],
)
def test_what_even_force_refuses(target, says, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(notebooks_command, "book_root", lambda: tmp_path)
    (tmp_path / "file").write_text("my work")
    (tmp_path / "class" / NAMES[-1]).mkdir(parents=True)
    (tmp_path / "book/notebooks").mkdir(parents=True)
    for name in NAMES[0], NAMES[-1]:
        (tmp_path / "book/notebooks" / name).write_bytes((NOTEBOOKS / name).read_bytes())
    before = snapshot(tmp_path)
    assert main(["notebooks", str(tmp_path / target), "--force"]) == 1
    assert says in capsys.readouterr().err
    assert snapshot(tmp_path) == before
