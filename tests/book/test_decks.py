"""What can be checked of a written deck without looking at it."""

import re
from functools import cache

import pytest
from book_paths import CHAPTERS, PAGES
from core_path import lectures, prose_words

from lectures_py import explorers
from lectures_py.publish.explorer_roles import ExplorerRoles
from lectures_py.publish.myst import Block
from lectures_py.publish.notebooks.numbering import number_targets
from lectures_py.publish.slides import SHOW, STEP, calls, slide_text

TARGETS = number_targets(list(PAGES.values()))
SET = re.compile(r"\{set\}`([^`]*)`")
ROLE = re.compile(r"\{[\w:]+\}`[^`]*`")
each_chapter = pytest.mark.parametrize("name", CHAPTERS)


def slides_of(blocks):
    return [block for block in blocks if block.kind == "slide"]


def words(text):
    return prose_words(Block("text", text=SHOW.sub("", text)))


@cache
def panels_of(label):
    code = TARGETS[label].block.text
    if called := re.search(r"^explorers\..*", code, re.M):
        return len(eval(called[0], {"explorers": explorers}).panels)
    return int(re.findall(r"panels\((\d?)", code)[0] or 1) if "panels(" in code else 1


@each_chapter
def test_each_lecture_has_a_deck_with_all_its_predictions(name):
    core = lectures(PAGES[name])
    assert sum(len(slides_of(each)) for each in core) == len(slides_of(PAGES[name].blocks))
    for blocks in core:
        shown = {call.label for slide in slides_of(blocks) for call in calls(slide)}
        assert 15 <= len(slides_of(blocks)) <= 30
        assert {x.options["label"] for x in blocks if x.kind == "prediction"} <= shown


@each_chapter
def test_a_slide_is_short_and_types_no_result(name):
    faults = []
    for slide in slides_of(PAGES[name].blocks):
        text, called = slide_text(slide), calls(slide)
        figures = [x for x in called if x.label.startswith("fig-")]
        lead, *steps = STEP.split(text)
        longest = words(lead) + max(map(words, steps), default=0) if figures else words(text)
        found = {
            "has a long title": len(re.sub(r"\\[a-zA-Z]+|[${}]", "", slide.argument)) > 56,
            "has too many words": longest > (26 if figures else 65),
            "types a result": re.search(r"\d\.\d{3}", ROLE.sub("", f"{slide.argument} {text}")),
            "has more than its figure": figures and (len(called) > 1 or "$$" in text),
            "has over two panels": any((len(x.panels) or panels_of(x.label)) > 2 for x in figures),
        }
        faults += [f"{slide.argument!r} {fault}" for fault, is_found in found.items() if is_found]
    assert faults == []


@each_chapter
def test_a_clicker_reaches_each_setting_of_the_guides_demonstration(name):
    page, guide = PAGES[name], PAGES["teaching"]
    heading = next(
        i for i, x in enumerate(guide.blocks) if x.argument.startswith(f"{page.number}. ")
    )
    roles = ExplorerRoles(page, PAGES.values())

    def setting(content):
        given = roles._setting("set", content)
        return given.shown.label, tuple((given.explorer.defaults | given.values).items())

    wanted = {setting(each) for each in SET.findall(guide.blocks[heading + 1].text)}
    core = [block for blocks in lectures(page) for block in blocks]
    in_core = {x.options.get("mystnb", {}).get("figure", {}).get("name") for x in core}
    steps = [
        (setting(found[1]), calls(slide))
        for slide in slides_of(core)
        for step in STEP.split(slide_text(slide))[1:]
        if (found := SET.search(step))
    ]
    assert all([reached[0]] == [x.label for x in called] for reached, called in steps)
    assert {x for x in wanted if x[0] in in_core} - {reached for reached, _ in steps} == set()


@each_chapter
def test_a_slide_counts_its_panels_since_a_phone_stacks_them(name):
    texts = [slide.text for slide in slides_of(PAGES[name].blocks)]
    assert texts and [x for x in texts if re.search(r"\b(Left|Right)[:,]", x)] == []
