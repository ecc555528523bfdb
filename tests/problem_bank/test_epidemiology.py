"""The epidemiology questions: past papers on their own data, and wording that gives nothing away."""

import re

import pytest

import tutor
from solutions.blocks import Table
from tutor.rendering.plain import plain_lines, plain_text

BRONCHITIS = {"true_positive": 32, "false_positive": 29, "false_negative": 14, "true_negative": 84}
SMOKING = {
    "level": ["0", "1 to 10", "11 to 20", "21 to 35", "Over 35"],
    "cases": [48, 162, 321, 111, 220],
    "controls": [172, 272, 134, 15, 20],
}


def text_of(blocks):
    return "\n".join(plain_lines(blocks, 10_000))


def test_the_past_papers_screening_question_is_asked_and_interpreted_in_full():
    task, comment, *_ = tutor.question("screening", data=BRONCHITIS, style="exam").parts
    assert [(result.id, result.answer) for result in task.results] == [
        ("sensitivity", "0.696"),
        ("specificity", "0.743"),
        ("false_negative_rate", "0.304"),
        ("false_positive_rate", "0.257"),
    ]
    assert [re.search(r"[\d.]+% of those who (do not )?have", point)[0] for point in comment.points] == [
        "69.6% of those who have",
        "74.3% of those who do not have",
        "30.4% of those who have",
        "25.7% of those who do not have",
    ]


def test_the_past_papers_attributable_risks_are_given_and_then_refuted():
    q = tutor.question("case-control", data=SMOKING, style="exam")
    assert q.itemised().part("odds_ratio").answer == "6.61"
    assert [result.answer for result in q.part("supposed_par").results] == ["0.430", "0.627"]
    assert "Neither figure is valid" in text_of(q.part("criticism").solution)


def test_a_protective_exposure_has_no_cases_attributed_to_it():
    q = tutor.question("case-control", data={"cases": [104, 76], "controls": [152, 227]}, style="exam")
    assert [result.id for result in q.parts[-2].results] == ["supposed_difference", "supposed_ratio"]


def test_the_path_that_is_asked_about_shows_no_role_and_echoes_no_option():
    for seed in (4422, *range(20)):
        prompt = plain_text(tutor.question(f"causal-roles:{seed}").part("path").prompt)
        assert not re.search("[←→]|adjust| alone", prompt)


def test_the_colleagues_adjustment_never_answers_the_part_before():
    for seed in range(60):
        q = tutor.question(f"causal-roles:{seed}:exam")
        named = re.search("adjusts for (.*?)(, and nothing else)?\\. ", q.part("proposal_comment").prompt)[1]
        assert set(re.split(", | and ", named)) not in map(set, q.working["adjustment_sets"])
        assert "diagram" not in text_of(q.stem)


@pytest.mark.parametrize("style", ["", ":exam"])
def test_a_screening_solution_does_not_print_the_questions_table_again(style):
    parts = tutor.question(f"screening:3{style}").parts
    assert "No disease" not in text_of([block for part in parts for block in part.solution])


def test_a_column_of_reference_rates_has_one_precision():
    table = tutor.question("indirect-standardisation:5").stem[-1]
    assert [row[-1] for row in table.rows] == ["1.0", "2.9", "7.0", "20.0"]


def test_cases_and_controls_are_described_apart():
    assert "with severe asthma. The controls were children" in text_of(tutor.question("case-control:5").stem)


@pytest.mark.parametrize(
    ("name", "data", "row"),
    [
        ("case-control", SMOKING, r"162 +272"),
        (
            "direct-standardisation",
            {"deaths": [7, 9], "population": [310, 420], "reference_population": [3, 1]},
            "7 +310",
        ),
        (
            "indirect-standardisation",
            {"deaths": [7, 9], "population": [310, 420], "reference_rate": [3, 8], "per": 100},
            " 310 ",
        ),
        ("chi-square", {"table": [[12, 31], [25, 17]]}, " 43\n"),
    ],
)
def test_a_solution_tabulates_ones_own_counts_once(name, data, row):
    tables = [block for block in tutor.solve(name, data).blocks if isinstance(block, Table)]
    assert len(re.findall(row, text_of(tables))) == 1
