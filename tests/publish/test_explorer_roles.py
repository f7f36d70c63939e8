"""{set} and {readout}: where they lead, what they quote, and what they refuse."""

import pytest
from sample_book import figure, write_book

import lectures_py as lp
from lectures_py import explorers, figures
from lectures_py.publish import explorer_roles
from lectures_py.publish.explorer_roles import ExplorerRoles
from lectures_py.publish.myst import Block
from lectures_py.publish.notebooks.conversion import convert_book
from lectures_py.publish.sources import Page


def page(name, number, *cells):
    options = {"mystnb": {"figure": {"name": f"fig-{name}"}}}
    return Page(name, number, [Block("code-cell", text=cell, options=options) for cell in cells])


def price(barrier, strike=100):
    return lp.barrier_price(100, strike, barrier, 1, 0.25, rate=0.05, barrier_type="down-out")


SHOWS = "explorers.down_and_out()"
BOOK = [
    page("front", None, SHOWS),
    page("uses", 1, f"x = {SHOWS}", f"{SHOWS}.evaluate()", f"%time {SHOWS}"),
    page("steered", 2, "explorers.down_and_out(strike=105)"),
    page("first", 3, f"import numpy\n{SHOWS}"),
    page("second", 4, SHOWS),
    page("guide", None),
]
ROLES = {each.name: ExplorerRoles(each, BOOK) for each in BOOK}


@pytest.mark.parametrize(
    ("here", "there"), [("second", "second"), ("guide", "first"), ("uses", "first")]
)
def test_a_link_goes_to_this_page_or_to_the_first_chapter_that_shows_the_explorer(here, there):
    link = ROLES[here].link("$B < S$  and\n so <down_and_out barrier=80.0  vol=.4>")
    address = f"?down_and_out.barrier=80&down_and_out.vol=0.4#fig-{there}"
    spoken = "Barrier B at 80, Volatility σ at 40%"
    assert link == ("$B < S$ and so", "down_and_out", there, address, spoken)
    assert ROLES[here].link("start <down_and_out>").address == f"#fig-{there}"


def test_a_readout_is_computed_for_the_contract_that_the_page_shows():
    assert ROLES["guide"].readout("knock_out <down_and_out barrier=80>") == f"{price(80):.4f}"
    assert ROLES["guide"].readout("knock_out:.1f <down_and_out>") == f"{price(90):.1f}"
    assert ROLES["steered"].readout("knock_out <down_and_out>") == f"{price(90, 105):.4f}"


def test_choices_and_awkward_stops_can_be_named_and_an_explorer_is_built_once(monkeypatch):
    built = []

    def sample():
        built.append(1)
        return figures.Explorer(
            "sample",
            lambda x, kind: {"y": x if kind == "call" else -x},
            sliders=[
                figures.Slider("x", "x", [-1, 0, 1 / 12], 0),
                figures.Choice("kind", "Kind", ["call", "put"], "call"),
            ],
            panels=[figures.Panel("x", (0, 1), "y", (-1, 1), [figures.HLine("y")])],
            readouts=[figures.Readout("y", "y", ".8f")],
        )

    monkeypatch.setattr(explorers, "sample", sample, raising=False)
    monkeypatch.setattr(explorer_roles, "NAMES", {"sample"})
    roles = ExplorerRoles(page("here", 1, "explorers.sample()"), [])
    assert roles.readout("y <sample x=0.0833333 kind=put>") == "−0.08333333"
    assert roles.link("a <sample kind=put x=−1>").address == "?sample.kind=put&sample.x=-1#fig-here"
    with pytest.raises(ValueError, match="both is not a stop of kind, which has call, put"):
        roles.link("a <sample kind=both>")
    assert len(built) == 1


@pytest.mark.parametrize(
    ("role", "content", "message"),
    [
        ("link", "no setting", "must be words, then <explorer"),
        ("link", "<down_and_out>", "must be words, then <explorer"),
        ("link", "a <catalog>", "no explorer 'catalog'.* down_and_out,"),
        ("link", "a <down_and_out level=80>", "no slider 'level'.* barrier, vol"),
        ("link", "a <down_and_out barrier=80.01>", "80.01 is not a stop of barrier.* 80,"),
        ("link", "a <down_and_out vol=40%>", r"40% is not a stop of vol.* 0\.4"),
        ("link", "a <down_and_out barrier = 80>", "slider=value, with no spaces"),
        ("link", "a <down_and_out barrier=80 barrier=90>", "barrier is set twice"),
        ("link", "a <skew>", r"ends with explorers.skew\(\)"),
        ("readout", "price <down_and_out>", "no readout 'price'.* knock_out"),
        ("readout", "knock_out:2dp <down_and_out>", "A format is like .2f"),
    ],
)
def test_a_fault_is_named_with_what_is_allowed(role, content, message):
    with pytest.raises(ValueError, match=message) as raised:
        getattr(ROLES["guide"], role)(content)
    assert content in str(raised.value)


def test_a_notebook_has_only_the_words_and_the_number(tmp_path):
    prose = "Try {set}`$B = 80$ <down_and_out barrier=80>`: {readout}`knock_out <down_and_out>`."
    write_book(tmp_path, "", f"{prose}\n\n{figure(SHOWS)}")
    cells = convert_book(tmp_path)["chapter"].cells
    assert cells[1].source.startswith(f"Try $B = 80$: {price(90):.4f}.\n")


@pytest.mark.parametrize(
    ("chapter", "message"),
    [
        (figure(SHOWS) + figure(SHOWS, "fig-again"), "chapter: .*'down_and_out' is shown 2 times"),
        ("{set}`a <down_and_out x=1>`\n\n" + figure(SHOWS), "chapter: .*no slider 'x'"),
    ],
)
def test_a_fault_stops_the_conversion_and_names_the_page(chapter, message, tmp_path):
    write_book(tmp_path, "", chapter)
    with pytest.raises(ValueError, match=message):
        convert_book(tmp_path)
