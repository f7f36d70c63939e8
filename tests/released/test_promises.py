"""What the docs of the last release showed still works, and so do the notebooks of readers."""

import ast
import json
import zipfile
from itertools import takewhile
from pathlib import Path

import nbformat
import offers
import pytest
from book_paths import NOTEBOOKS, PAGES
from prerequisites import sampled

import lectures_py as lp
from lectures_py import explorers, figures
from lectures_py.exercises import check
from lectures_py.publish.kernels import run_notebook
from lectures_py.publish.notebooks.numbering import number_targets

PROMISED = json.loads(offers.RECORD.read_bytes())
# One archive for each version of the stored format, with the outputs cleared.
KEPT = {
    f"{archive.stem}/{Path(file.name).stem}": file
    for archive in Path(__file__).parent.glob("notebooks-*.zip")
    for file in zipfile.Path(archive).iterdir()
}


def breaks(before, now):
    """The ways in which a call that suited `before` could fail, or mean something else, `now`."""

    def positional(words):
        return [x.partition("=")[0] for x in takewhile(lambda x: x[0] not in "*.", words)]

    kept = {*now, *(word.partition("=")[0] for word in now), "*"}
    found = [f"lost {word}" for word in before if word not in kept]
    found += [f"requires {word}" for word in now if word.isidentifier() and word not in before]
    if positional(now)[: len(positional(before))] != positional(before):
        found.append("changed its positional arguments")
    return found


@pytest.mark.parametrize(
    ("now", "says"),
    [
        (lambda a, b=1, d=2, *, c, e=3: 0, []),
        (lambda b=1, a=0, *, c: 0, ["changed its positional arguments"]),
        (lambda a, b=2, *, c: 0, ["lost b=1"]),
        (lambda a, b=1, *, d: 0, ["lost c", "requires d"]),
    ],
)
def test_a_break_is_noticed_and_an_addition_is_not(now, says):
    assert breaks(offers.interface(lambda a, b=1, *, c: 0), offers.interface(now)) == says


def test_names_take_the_same_arguments_and_classes_keep_their_members():
    names = PROMISED["names"].items()
    found = {name: breaks(before, offers.interface(offers.find(name))) for name, before in names}
    assert {name: faults for name, faults in found.items() if faults} == {}


def test_self_checks_keep_their_labels_and_right_answers(capsys):
    for label, answer in PROMISED["answers"].items():
        check(label, answer)  # an unknown label raises
        assert answer is None or capsys.readouterr().out.startswith("Right"), label
        capsys.readouterr()


def test_commands_keep_their_flags():
    for command, flags in PROMISED["flags"].items():
        assert set(flags) <= set(offers.flags(command)), command
    assert set(PROMISED["targets"]) <= set(offers.make_targets())


def test_the_sources_keep_their_pages_and_labels():
    for address, anchors in PROMISED["addresses"].items():
        folder, name = Path(address).parent.name, Path(address).stem
        if folder == "notebooks":
            assert (NOTEBOOKS / f"{name}.ipynb").exists()
        elif folder == "book":
            labels = {each.removeprefix("equation-") for each in anchors}
            assert labels <= number_targets([PAGES[name]]).keys(), name


def test_the_site_keeps_its_addresses_and_anchors(site):
    for address, anchors in PROMISED["addresses"].items():
        assert (site / address).is_file()
        assert set(anchors) <= set(offers.anchors(site / address)), address


@pytest.mark.parametrize("name", KEPT)
def test_a_kept_notebook_finds_all_that_it_names(name):
    cells = nbformat.reads(KEPT[name].read_text("utf-8"), 4).cells
    code = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
    modules, used = {"lp": lp, "figures": figures, "explorers": explorers}, []
    for node in ast.walk(code):
        match node:
            case ast.Attribute(ast.Name(module), attribute) if module in modules:
                used.append(getattr(modules[module], attribute))
            case ast.ImportFrom():
                exec(ast.unparse(node), {})
    assert used


@pytest.mark.slow
@pytest.mark.parametrize("name", sampled(KEPT, "notebooks-1/digitals-under-skew"))
def test_a_kept_notebook_runs_quietly(name, tmp_path):
    notebook = nbformat.reads(KEPT[name].read_text("utf-8"), 4)
    run_notebook(notebook, resources={"metadata": {"path": tmp_path}})
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert [output.text for output in outputs if "Not yet" in output.get("text", "")] == []
