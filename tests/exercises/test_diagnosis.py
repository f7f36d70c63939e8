"""The checker itself, on questions whose answers are known here."""

import numpy as np
import pytest

import lectures_py as lp
from lectures_py.exercises.questions import Function, Number, Slip

ONE = Number(
    "a", "", lambda: 0.381, 1e-3, "Think.", slips=[Slip(lambda: 0.619, "That is the call.")]
)
PAIR = Number("b", "", lambda: [0.9, -4.38], 0.01, "Think.", also=[lambda: [0.9, -4.38, 7]])
SQUARE = Function(
    "c",
    "square(x, smile)",
    lambda x, smile: np.sum(np.square(x)),
    [(2, np.sqrt), (np.array([1.0, 3]), lp.power_skew(-1))],
    1e-6,
    "Think.",
    slips=[Slip(lambda x, smile: 2 * np.sum(x), "That doubles.")],
)


@pytest.mark.parametrize("answer", [0.381, 0.38, 0.382, [0.3815], np.float32(0.381), "0.381"])
def test_a_number_within_the_tolerance_is_right(answer):
    assert ONE.verdict(answer) == "Right."


@pytest.mark.parametrize("answer", [[0.9, -4.38], (0.91, -4.39), [[0.9], [-4.38]], [0.9, -4.38, 7]])
def test_a_list_in_any_container_is_right(answer):
    assert PAIR.verdict(answer) == "Right."


@pytest.mark.parametrize(
    ("question", "answer", "says"),
    [
        (ONE, 0.3799, " That is close: check your steps and your rounding."),
        (ONE, 0.3821, " That is close: check your steps and your rounding."),
        (ONE, 38.1, " That is 100 times too large: give a decimal, not a percentage."),
        (ONE, 0.00381, " That is 100 times too small: check the unit that is asked for."),
        (ONE, -0.381, " That has the wrong sign."),
        (ONE, 0.619, " That is the call."),
        (ONE, 0.2, ""),
        (ONE, 50, ""),
        (ONE, [], " Numbers asked for: 1. Numbers given: 0."),
        (
            ONE,
            np.nan,
            " That is NaN: look for 0/0, an overflow, or the logarithm of a negative number.",
        ),
        (ONE, np.inf, " That is infinite: look for a division by zero, or an overflow."),
        (PAIR, [-4.38, 0.9], " The numbers are right, but their order is not."),
        (PAIR, [0.9, 4.38], " The first is right. The second has the wrong sign."),
        (PAIR, [2, -4.38], " The first is wrong. The second is right."),
        (PAIR, [-0.9, 4.38], " Each number has the wrong sign."),
        (PAIR, [5, 6], ""),
        (PAIR, [0.9, -4.38, 3], " The first is right. The second is right. The third is wrong."),
    ],
)
def test_a_wrong_number_is_diagnosed_before_the_hint(question, answer, says):
    assert question.verdict(answer) == f"Not yet.{says}\nHint: Think."


def test_more_numbers_than_were_asked_for_are_not_called_wrong():
    assert ONE.verdict([0.381, 2]) == (
        "Not checked: give only what is asked for. Numbers asked for: 1. Numbers given: 2."
    )


@pytest.mark.parametrize("answer", ["a lot", 0.381j, np.array([0.381 + 1j]), {1: 2}, [1, [2]]])
def test_what_is_not_a_number_is_told_so(answer):
    assert ONE.verdict(answer).startswith("Not yet: the answer is numeric, and this is a ")


@pytest.mark.parametrize(
    ("answer", "says"),
    [
        (lambda x, smile: np.dot(x, x), "Right."),
        (lambda x, smile: ..., "No answer yet."),
        (4, "Not yet: pass the function square(x, smile) itself"),
        (lambda x, smile: None, "Not yet: square(x=2, smile=sqrt) returned None."),
        (lambda x, smile: smile, "Not yet: square(x=2, smile=sqrt) returned a ufunc"),
        (lambda x, smile: 1 / 0, "Not yet: square(x=2, smile=sqrt) raised ZeroDivisionError"),
        (lambda x, smile: -4, "Not yet. square(x=2, smile=sqrt) returned -4. That has the wrong"),
        (  # right on the first case only
            lambda x, smile: 2 * np.sum(x),
            "Not yet. square(x=[1, 3], smile=power_skew(-1, 0.2, 100)) returned 8. That doubles.",
        ),
    ],
)
def test_a_function_is_shown_the_case_and_what_it_returned(answer, says):
    assert SQUARE.verdict(answer).startswith(says)


def test_a_function_that_changes_its_argument_spoils_nothing():
    def in_place(x, smile):
        x *= x
        return np.sum(x)

    assert [SQUARE.verdict(in_place) for _ in range(2)] == ["Right."] * 2
