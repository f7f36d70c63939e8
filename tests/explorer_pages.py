"""A small page of explorers whose every value is known, with the site's own scripts and styles."""

import shutil
from types import SimpleNamespace

import numpy as np

from lectures_py import figures
from lectures_py.figures import Choice, Dots, Explorer, HLine, Line, Panel, Readout, Slider, VLine
from lectures_py.figures.style import palette_css
from lectures_py.figures.web import web_html
from lectures_py.publish.site.assets import STATIC
from lectures_py.publish.site.figures import move_data_to_files

X = np.linspace(50, 150, 101)
LINKS = """
<p><a class="lp-set" data-sets="hinge" href="page.html?hinge.strike=120&hinge.kind=put#fig-hinge">a
put</a>,
<a class="lp-set" data-sets="absent" href="page.html?absent.x=1#fig-absent">elsewhere</a></p>
"""


def hinge():
    """Calls or puts, with a vertical line to drag, uneven stops and a choice."""

    def compute(strike, size, kind):
        payoff = size * np.maximum(X - strike if kind == "call" else strike - X, 0)
        return {"payoff": (X, payoff), "strike": strike, "state": f"{strike} {size:g} {kind}"}

    def panel(label):
        marks = [Line("payoff", label, may_leave=True), VLine("strike", look=figures.STRIKE)]
        return Panel("Spot", (50, 150), "Value", (-5, 100), marks)

    return Explorer(
        "hinge",
        compute,
        sliders=[
            Slider("strike", "Strike", np.arange(70, 131, 2), 100),
            Slider("size", "Size", [0.5, 1, 2, 5], 1),
            Choice("kind", "Kind", {"call": "Call", "put": "Put"}, "call"),
        ],
        panels=[panel("payoff"), panel("")],
        readouts=[Readout("state", "State")],
    )


def cube(count=1):
    """A log axis, with a horizontal line and a dot to drag, neither at its slider's value."""
    x = np.linspace(1, 10, 91)

    def compute(power, root):
        marks = {"cube": (x, x**3), "level": 10**power, "dot": (root, root**3)}
        return marks | {"state": f"{power:g} {root}"}

    marks = [Line("cube", "cube"), HLine("level", drag="power"), Dots("dot", drag="root")]
    return Explorer(
        f"cube{count}",
        compute,
        sliders=[
            Slider("power", "Power", np.linspace(0.25, 2.75, 11), 1),
            Slider("root", "Root", np.arange(2, 10), 5),
        ],
        panels=[Panel("x", (1, 10), "y", (1, 1000), marks, yscale="log")] * count,
        readouts=[Readout("state", "State")],
    )


def write_page(folder, explorers):
    """Write page.html and all that it loads, and return its address."""
    shutil.copytree(STATIC, folder / "_static", dirs_exist_ok=True)
    gap = '<div style="height: 900px"></div>'
    body = "".join(
        f'<figure id="fig-{each.name}{"-again" * (each in explorers[:index])}" style="margin: 0">'
        f'<div class="lp-figure">{web_html(each)}</div></figure>{gap}'
        for index, each in enumerate(explorers)
    )
    context = {"body": body, "pathto": lambda address, _: address}
    move_data_to_files(SimpleNamespace(outdir=folder), "page", "", context, None)
    sheets, scripts = (sorted(STATIC.glob(each)) for each in ("figures*.css", "explorer*.js"))
    (folder / "page.html").write_text(
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>Explorers</title>'
        f'<meta name="viewport" content="width=device-width"><style>{palette_css()}</style>'
        + "".join(f'<link rel="stylesheet" href="_static/{path.name}">' for path in sheets)
        + "".join(f'<script defer src="_static/{path.name}"></script>' for path in scripts)
        + f'<main class="bd-article" style="max-width: 790px">{context["body"]}{LINKS}</main>',
        encoding="utf-8",
    )
    return (folder / "page.html").as_uri()
