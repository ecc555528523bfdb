import contextlib
import math
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor.marking.reading.answers import Unreadable, read_choices, read_column, read_interval, read_number

NUMBERS = {
    0.519: [
        *(
            "0.519",
            ".519",
            "+0.519",
            "0,519",
            "0·519",
            "０．５１９",
            "0。519",
            "0.519.",
            "$0.519$",
            "(0.519)",
            "5.19e-1",
        ),
        *("51.9%", "51,9 %", "51.9％", "51.9 per cent", r"51.9\%", "5.19 x 10^-1", "5.19×10⁻¹", r"5.19\times10^{-1}"),
        *("S(5) = 0.519", "Ŝ(5)=0.519", "a = 14/27 = 0.519", "14/27 ≈ 0.519", "~0.519", "about 0.519", "= 0.519"),
        *("0.519 (3 dp)", "0.519 to 3 d.p.", "0.519 (3 s.f.)", "Answer: 0.519", "p:0.519", "0.519 (51.9%)", "约0.519"),
        *(
            "the probability is 0.519",
            "0.519 per year",
            "0.519/year",
            "0.519 year^-1",
            "519 per 1000",
            r"\boxed{0.519}",
        ),
        *("0.519 or 52%", "0.519 (rounded)", "[1] 0.519", "0.519\n", "\u200b0.519\u00a0"),
    ],
    14 / 27: [
        "14/27",
        "14 ÷ 27",
        "14 out of 27",
        "7/9 x 4/6",
        "7/9·4/6",
        "14/27 (51.9%)",
        "0.52 (14/27)",
        r"\dfrac{14}{27}",
    ],
    1.87: [
        "OR = 1.87",
        "OR 1.87",
        "OR: 1,87",
        "1.87 (95% CI 1.21 to 2.92)",
        "1.87 (1.21, 2.92)",
        "1.87 times",
        "1.87x",
    ],
    3.72: ["χ² = 3.72", "X^2=3.72", "chi-square 3.72", "3.72 on 1 df", "3.72 (1 d.f.)", "χ² = 3.72, df = 1"],
    -0.511: ["−0.511", "- 0.511", "log OR = -0.511", "log odds ratio -0.511", "－0.511", "ln(OR)=-.511"],
    9: ["9 months", "9months", "9 mo", "t = 9 y", "9个月", "3^2", "3**2", "|-9|", "--9", "3!+3", "√81", "18*½", "3²"],
    11: ["11.0 per 1000", "11 per 1,000 person-years", "11/1000 person-years", "11 deaths per 100 000", "11 per 10^5"],
    578: ["578 patients", "n = 578 per group", "578 (rounded up)", "578 in each arm", "289 × 2"],
    1234: ["1,234", "1 234", "1\u2009234", "1'234", "1，234", r"1\,234", "2,468/2", "1.234E+03"],
    1.234: ["1,234", "2,468/2"],
    12483.5: ["12,483.5", "12 483,5", "12.483,5"],
    1234567: ["1,234,567", "1,234,567*1"],
    math.log(2) / 4: ["ln2/4", "ln 2 / 4", "LN(2)/4", "log2/4", r"\frac{\ln 2}{4}", r"\frac14\ln2", "0,25*ln(2)"],
    3: ["log10(1000)", "lg 1000", r"\log_{10}1000", "log2(8)", r"\sqrt[3]{27}", r"\binom{3}{2}", "10*30%"],
    512: ["2^3^2"],
    0: ["0", "-0.00", "0.1+0.2-0.3", "1-1", "log(1)"],
}


@pytest.mark.parametrize(("value", "text"), [(value, text) for value, texts in NUMBERS.items() for text in texts])
def test_numbers_as_people_type_them(value, text):
    assert read_number(text, value).value == pytest.approx(value, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("text", "places", "figures"),
    [("51.9%", 3, 3), ("4.1e-4", 5, 2), ("4.1*10^-4", 5, 2), ("0.060", 3, 2), ("17", 0, 2), ("14/27", None, None)],
)
def test_precision_is_that_of_the_value_as_typed(text, places, figures):
    number = read_number(text)
    assert (number.places, number.figures) == (places, figures)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            " ",
            "abc",
            "=",
            "1/0",
            "0/0",
            "1/(1-1)",
            "log(0)",
            "sqrt(-1)",
            "(-8)^0.5",
            "0^-1",
            "17 18",
            "1 1/2",
            "1½",
        ),
        *(
            "0.5.19",
            "1..2",
            "4.1e",
            "2t",
            "0.5 or 0.6",
            "1, 2",
            "1,2,3",
            "<0.001",
            "p < 0.05",
            "less than 5",
            "minus 3",
        ),
        *("2 million", "1/2(3)", "nan", "inf", "O = 9, E = 13.4", "3:4", "0x10", "1_000", "1j", "50%%", "5 +", "(1]"),
        *(
            "__import__('os').getcwd()",
            "9^9^9^9",
            "9^9^9",
            "1e999",
            "1e-999",
            "99999999!",
            "exp(exp(exp(9)))",
            "1,234,5",
        ),
        *("(" * 5000 + "1" + ")" * 5000, "(" * 31 + "1" + ")" * 31, "1" * 10**6, "-" * 900 + "1", "1+" * 400 + "1"),
    ],
    ids=lambda text: text[:20],
)
def test_text_with_no_single_reading_is_refused(text):
    with pytest.raises(Unreadable):
        read_number(text, 0.5)


def test_a_comma_far_from_the_expected_value_is_asked_again():
    with pytest.raises(Unreadable, match=r"1234 or 1\.234"):
        read_number("1,234", 0.001)


def test_the_position_points_into_the_text_as_typed():
    text = "ＯＲ ＝ ２×（３＋？）"
    with pytest.raises(Unreadable) as caught:
        read_number(text)
    assert text[caught.value.position] == "？"


@pytest.mark.parametrize("text", ["not reached", "Median not reached.", "NA", "undefined", "median = NR"])
def test_words_for_no_value(text):
    assert math.isnan(read_number(text, 9).value)


INTERVALS = {
    (1.53, 8.01): [
        *("(1.53, 8.01)", "（1.53，8.01）", "【1.53、8.01】", "1.53;8.01", "1.53 - 8.01", "1.53~8.01", "1.53..8.01"),
        *(
            "(1,53; 8,01)",
            "1,53, 8,01",
            "1,53-8,01",
            "1,53 8,01",
            "1,53,8,01",
            "1.53 , 8.01",
            "1.53\t8.01",
            "1.53至8.01",
        ),
        *("95% CI: 1.53 to 8.01", "95% CI (1.53, 8.01)", "CI = [1.53, 8.01].", "3.5 (1.53, 8.01)", "3.5 (1.53-8.01)"),
        *("OR 3.5, 95% CI 1.53 to 8.01", "3.5 (95% CI 1.53 to 8.01)", "between 1.53 and 8.01", "from 1.53 to 8.01"),
        *("lower = 1.53, upper = 8.01", "L=1.53, U=8.01", "1.53 < OR < 8.01", "1.53 <= OR <= 8.01", "c(1.53, 8.01)"),
        *("1.53 to 8.01 months", "(1.53, 8.01) per 1000", "1.53 days to 8.01 days", "4.77 ± 3.24", "4.77+-3.24"),
        *(r"4.77 \pm 3.24", "(4.77 ± 3.24)", "4.77 ± 3.24 = (1.53, 8.01)", "(4.77-3.24, 4.77+3.24)", "[1] 1.53 8.01"),
        *(
            "4.77 - 3.24 to 4.77 + 3.24",
            "(1.53), (8.01)",
            r"1.53 \text{ to } 8.01",
            "95% CI for the OR is (1.53, 8.01)",
        ),
    ],
    (-0.76, -0.18): ["-0.76 -0.18", "-0.76--0.18", "-0.76 – -0.18", "(-0.76,-0.18)", "-0,76; -0,18", "-7.6e-1 -1.8e-1"],
    (-0.76, 0.18): ["-0.76-0.18", "-0.76 - 0.18", "-0.76 +0.18"],
    (0.45, 0.6): ["45% to 60%", "45-60%", "(45, 60)%", "52.5 ± 7.5%", "52.5% ± 7.5%", "9/20, 3/5"],
    (1040, 2311): ["1,040, 2,311", "(1,040,2,311)", "1 040 to 2 311", "1040,2311", "1,040–2,311"],
    (120, 340): ["(120,340)", "120 340"],
    (1, 4): ["exp(log(2) ± log(2))", "2 ×/÷ 2", "(1,4)", "exp(0, log(4))"],
}


@pytest.mark.parametrize(("limits", "text"), [(limits, text) for limits, texts in INTERVALS.items() for text in texts])
def test_intervals_as_people_type_them(limits, text):
    assert [limit.value for limit in read_interval(text, limits)] == pytest.approx(limits)


@pytest.mark.parametrize(
    "text",
    ["1.53", "(8.01, 1.53)", "8.01 to 1.53", "8.01-1.53", "1 2 3", "1, 2, 3", "(1.53, )", "(1.53, 8.01", "±1", "to"],
)
def test_what_is_not_an_interval_is_refused(text):
    with pytest.raises(Unreadable):
        read_interval(text, (1.53, 8.01))


@pytest.mark.parametrize(
    "text",
    [
        *("0.8; 0.6; 0.25", "0.8, 0.6, 0.25", "0.8,0.6,0.25", "0.8 0.6  0.25", "0.8\n0.6\r\n0.25\n", "0.8,0.6, 0.25"),
        *(
            "0,8; 0,6; 0,25;",
            "0,8 0,6 0,25",
            "0,8, 0,6, 0,25",
            "[0.8, 0.6, 0.25]",
            "S(t) = 0.8, 0.6, 0.25",
            "4/5 3/5 1/4",
        ),
        *("80%, 60%, 25%", "0.8，0.6，0.25。", "4/5, 4/5 * 3/4, (1 - 3/4)", "S(1)=0.8, S(2)=0.6, S(3)=0.25"),
        *("4/5 = 0.8; 0.6; 0.25", "0.8, 0.6 and 0.25", "c(0.8,0.6,0.25)", "S = 0.8; 0.6; 0.25", "0.8 | 0.6 | 0.25"),
    ],
)
def test_columns_as_people_type_them(text):
    assert [cell.value for cell in read_column(text, [0.8, 0.6, 0.25])] == pytest.approx([0.8, 0.6, 0.25])


def test_an_empty_cell_is_skipped():
    assert [cell.value for cell in read_column("; 2; ", [1, 2, 3])] == [None, 2, None]


def test_a_column_of_the_wrong_length_says_how_long_it_is():
    with pytest.raises(Unreadable, match="2 values, but 3"):
        read_column("9, 6", [9, 6, 4])


def test_a_bad_cell_is_pointed_to():
    with pytest.raises(Unreadable) as caught:
        read_column("9; 6; (4", [9, 6, 4])
    assert caught.value.position == 6


OPTIONS = ["Yes, since $p < 0.05$", "No, since $p > 0.05$", "A confounder", "Not significant"]


@pytest.mark.parametrize(
    ("text", "chosen"),
    [
        *[
            (text, {1})
            for text in ("b", "B", "(b)", "B.", "ｂ", "option B", "Answer: b", "no", "b) No, since p > 0.05")
        ],
        *[(text, {2}) for text in ("a confounder", "Confounder", "C confounder")],
        *[(text, {0, 2}) for text in ("a, c", "AC", "c a", "a and c", "yes; confounder", "A、C")],
    ],
)
def test_choices_by_letter_or_in_words(text, chosen):
    assert read_choices(text, OPTIONS, several=True) == chosen


@pytest.mark.parametrize("text", ["", "e", "2", "significant", "a, b", "not b", "a or b", "?"])
def test_an_unclear_choice_is_asked_again(text):
    with pytest.raises(Unreadable):
        read_choices(text, OPTIONS, several=False)


FRAGMENTS = [
    *"0123456789.,;:=+-*/^%()[]{}|! \n±²⁻½√λex\\_",
    "exp",
    "log",
    r"\frac",
    " to ",
    " per ",
    "1,234",
    "1e300",
    "NA",
]


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(st.text(max_size=20) | st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join))
def test_any_text_is_read_or_refused(text):
    with contextlib.suppress(Unreadable):
        assert not math.isinf(read_number(text, 1.0).value)
    with contextlib.suppress(Unreadable):
        lower, upper = read_interval(text, (1.0, 2.0))
        assert not lower.value > upper.value
    with contextlib.suppress(Unreadable):
        assert len(read_column(text, [1.0, 2.0])) == 2
    with contextlib.suppress(Unreadable):
        assert read_choices(text, OPTIONS, several=True) <= {0, 1, 2, 3}


def test_plain_numbers_load_no_heavy_library():
    code = (
        "import sys; from tutor.marking.reading.answers import *\n"
        "read_number('OR = 14/27'); read_interval('1.5 to 2'); read_column('1 2', [1, 2])\n"
        "sys.exit(bool({'lark', 'mpmath'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
