"""A numeric question as plain data, so that a page can judge an answer as `check` does."""

import re
from typing import Any

import numpy as np

from lectures_py.exercises._diagnosis import (
    FACTORS,
    JUST_OUT,
    NEAR_SHARE,
    ORDINALS,
    SAYS,
    SLACK,
)
from lectures_py.exercises.questions import HINT, NOT_YET, RIGHT, UNANSWERED, Number

IN_PER_CENT = re.compile(r"\b(in (per ?cent|(percentage|volatility) points)|as (a )?percentage)")
LONGEST = 200  # characters
# Only a page says these, since `check` is given numbers and not text.
ABOUT_TYPING = {
    "long": "Not checked: that is too long. Type only the numbers asked for.",
    "unreadable": "Not checked: type only numbers, such as 0.25, 25% or 1/4, and only those that "
    "are asked for. Put semicolons between several.",
    "ambiguous": "Not checked: that could be {one} or {other}. Type the one that you mean.",
    "read": "Read as {numbers}.",
    "within": "The book has {numbers}, and yours is near enough.",
}


def rubric(question: Number) -> dict[str, Any]:
    """All the numbers and words that judge an answer. This runs any simulation behind them."""
    return {
        "right": [_listed(each()) for each in (question.expected, *question.also)],
        "slips": [[_listed(slip.gives()), slip.says] for slip in question.slips],
        "tolerance": question.tolerance,
        "slack": SLACK,
        "nearShare": NEAR_SHARE,
        "justOut": JUST_OUT,
        "factors": list(FACTORS.items()),
        "ordinals": ORDINALS,
        "perCent": bool(IN_PER_CENT.search(question.asks)),
        "whole": question.tolerance >= 0.5,  # no decimals are asked for, so 1,033 is 1033
        "decimals": max(0, -int(np.floor(np.log10(1.99 * question.tolerance)))),
        "units": re.findall(r"\bin (day|week|month|year)s", question.asks),
        "longest": LONGEST,
        "says": {
            "right": RIGHT,
            "notYet": NOT_YET,
            "unanswered": UNANSWERED,
            "hint": HINT.format(hint=question.hint),
            **SAYS,
            **ABOUT_TYPING,
        },
    }


def _listed(value: Any) -> list[float]:
    return [float(each) for each in np.ravel(value)]
