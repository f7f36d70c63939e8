"""What the docs of this checkout promise. Run it after `make book` to record a release."""

import contextlib
import importlib
import inspect
import io
import json
import re
from pathlib import Path

import numpy as np

import lectures_py
from lectures_py import exercises, explorers, figures
from lectures_py.cli.main import main
from lectures_py.exercises.questions import Number, questions

ROOT = Path(__file__).parents[1]
SITE = ROOT / "_build" / "html"
RECORD = ROOT / "tests" / "released" / "promised.json"
LABELLED = re.compile(r'id="((?:equation-eq|thm|ex|fig|sec|ch)-[^"]+)"')
# The reference shows these without their modules, so only their names are promised.
CLASSES = {
    path.rpartition(".")[2]: path
    for path in re.findall(r"autoclass:: ([\w.]+)", (ROOT / "book/reference.md").read_text("utf-8"))
}


def find(name):
    module, _, name = CLASSES.get(name, name).rpartition(".")
    return getattr(importlib.import_module(module), name)


def manual():
    paths = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("book/*.md")]
    return "\n".join(path.read_text("utf-8") for path in paths)


def documented_names():
    packages = lectures_py, explorers, figures, exercises
    paths = {f"{package.__name__}.{name}" for package in packages for name in package.__all__}
    for module, names in re.findall(r"from (lectures_py\.[\w.]+) import ([\w, ]+)", manual()):
        paths |= {f"{module}.{name.strip()}" for name in names.split(",")}
    return sorted(paths | {name for name, path in CLASSES.items() if path not in paths})


def interface(item):
    """A callable's arguments, with * before the keywords, and then a class's .members."""
    if not callable(item):
        return []
    words = []
    for each in inspect.signature(item).parameters.values():
        if each.kind is each.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            words.append(each.name + ("" if each.default is each.empty else f"={each.default!r}"))
    if inspect.isclass(item):
        members = {*dir(item), *getattr(item, "__dataclass_fields__", ())} - {*dir(tuple)}
        words += sorted(f".{name}" for name in members if not name.startswith("_"))
    return words


def flags(command):
    with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.suppress(SystemExit):
        main([command, "--help"])
    return sorted(set(re.findall(r"--[a-z][a-z-]+", shown.getvalue())))


def make_targets():
    return re.findall(r"^([a-z][a-z-]*):", (ROOT / "Makefile").read_text("utf-8"), re.M)


def anchors(path):
    return sorted(set(LABELLED.findall(path.read_text("utf-8")))) if path.suffix == ".html" else []


def record():
    files = [x for part in ("book", "notebooks", "downloads") for x in SITE.glob(f"{part}/*.*")]
    shown = set(re.findall(r"\w+", manual() + (SITE / "book/reference.html").read_text("utf-8")))
    return {
        "names": {
            name: [word for word in interface(find(name)) if word[0] != "." or word[1:] in shown]
            for name in documented_names()
        },
        "sliders": {name: list(each.defaults) for name, each in explorers.catalog().items()},
        "answers": {
            label: np.asarray(each.expected()).tolist() if isinstance(each, Number) else None
            for label, each in sorted(questions().items())
        },
        "flags": {name: flags(name) for name in ("course", "notebooks", "build", "density")},
        "targets": make_targets(),
        "addresses": {path.relative_to(SITE).as_posix(): anchors(path) for path in sorted(files)},
    }


def one_entry_a_line(value, depth=2):
    if not depth or not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    entries = (f'"{key}": {one_entry_a_line(each, depth - 1)}' for key, each in value.items())
    return "{\n" + ",\n".join(entries) + "\n}"


if __name__ == "__main__":
    RECORD.write_text(one_entry_a_line(record()) + "\n", encoding="utf-8", newline="\n")
    print(f"wrote {RECORD}")
