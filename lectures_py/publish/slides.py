"""Decide which parts of a chapter are on slides, for the site and the notebooks alike."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

SUMMARY = "Summary"
MOST_FORMULAS = 3  # on one slide
GOES_ON = re.compile(r"[a-z]|Here \$")  # as in "where $x$ is", after a formula
ONE_WORD = re.compile(r"\$[^$]*\$|`[^`]*`|\[[^]]*\]\([^)]*\)")  # a formula, a role or a link
SHORT_LEAD_WORDS = 8  # so few, as in "Differentiate twice:", lean on the formula before them


class Kind(Enum):
    """What a part of a chapter is. An equation is a displayed formula that has a number."""

    TITLE = auto()
    HEADING = auto()
    PARAGRAPH = auto()
    LIST = auto()  # or a table
    FORMULA = auto()
    EQUATION = auto()
    FIGURE = auto()
    BOX = auto()  # a prediction, a theorem or a warning
    OTHER = auto()  # code, a proof, an exercise or a solution


class Part(NamedTuple):
    """A heading, or anything directly under one. Its text is Markdown, or as good."""

    kind: Kind
    text: str = ""


DISPLAYED = (Kind.FORMULA, Kind.EQUATION)
PROSE = (Kind.PARAGRAPH, Kind.LIST, *DISPLAYED)


def slides(parts: Sequence[Part]) -> list[range]:
    """The indices of the parts on each slide, in the chapter's order. Headings are left out."""
    found: list[range] = []
    for index, part in enumerate(parts):
        if part.kind is Kind.TITLE:
            found.append(_opening(parts, index))
        elif part == Part(Kind.HEADING, SUMMARY):
            found.append(_prose_after(parts, index))
            break
        elif part.kind is Kind.EQUATION:
            _add_equation(found, parts, index)
        elif part.kind in (Kind.FIGURE, Kind.BOX):
            if part.kind is Kind.FIGURE and _asks(parts[index - 1]):
                found.append(range(max(index - 1, _end(found)), index))
            found.append(range(index, index + 1))
        found = [slide for slide in found if slide]
    return [slide for slide in found if slide]


def _opening(parts: Sequence[Part], title: int) -> range:
    """Up to the first question, since its answer follows. If none, all but the chapter's plan."""
    prose = _prose_after(parts, title)
    for index in prose:
        if _asks(parts[index]):
            return range(prose.start, index + 1)
    return prose[:-1] or prose


def _add_equation(found: list[range], parts: Sequence[Part], index: int) -> None:
    """An equation comes with the whole of its sentence, which may hold other formulas."""
    taken, start, stop = _end(found), index, index + 1
    if index < taken:
        return
    while start > taken and _leans_back(parts, start):
        start -= 1
    while stop < len(parts) and _goes_on(parts, stop):
        stop += 1
    if start == taken and found and _leans_back(parts, start):
        both = parts[found[-1].start : stop]
        if sum(part.kind in DISPLAYED for part in both) <= MOST_FORMULAS:
            start = found.pop().start
    found.append(range(start, stop))


def _leans_back(parts: Sequence[Part], index: int) -> bool:
    before, part = parts[index - 1], parts[index]
    if part.kind in DISPLAYED:
        return before.kind in (Kind.PARAGRAPH, *DISPLAYED)
    is_short = len(ONE_WORD.sub("x", part.text).split()) <= SHORT_LEAD_WORDS
    return before.kind in DISPLAYED and (is_short or _goes_on(parts, index))


def _goes_on(parts: Sequence[Part], index: int) -> bool:
    before, part = parts[index - 1], parts[index]
    if part.kind in DISPLAYED:
        return before.kind is Kind.PARAGRAPH and not before.text.endswith((".", "?"))
    if part.kind is Kind.LIST:
        return before.kind is Kind.PARAGRAPH
    is_after_formula = part.kind is Kind.PARAGRAPH and before.kind in DISPLAYED
    return is_after_formula and bool(GOES_ON.match(part.text))


def _prose_after(parts: Sequence[Part], heading: int) -> range:
    stop = heading + 1
    while stop < len(parts) and parts[stop].kind in PROSE:
        stop += 1
    return range(heading + 1, stop)


def _asks(part: Part) -> bool:
    return part.kind is Kind.PARAGRAPH and part.text.endswith("?")


def _end(found: list[range]) -> int:
    return found[-1].stop if found else 0
