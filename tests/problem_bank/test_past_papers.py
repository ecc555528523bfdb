"""Questions of the 2023 paper, on their own data. The screening and likelihood ones are tested with their topics."""

from tests.students.past_papers import past_paper
from tutor.rendering.plain import plain_text


def answers(q):
    return {result.id: result.answer for part in q.parts for result in part.results if result.numeric}


def schemes(q):
    return [plain_text(part.answer) for part in q.parts if part.points]


def test_mantel_haenszel_has_three_calculations_each_with_a_comment():
    q = past_paper("mantel-haenszel")
    assert [part.kind for part in q.parts] == ["task", "written"] * 3
    assert answers(q) == {
        "crude_or": "1.87",
        "crude_or_ci": "(1.20, 2.91)",
        "stratum_or": "1.75, 1.34",
        "stratum_or_ci": "(0.76, 4.02), (0.77, 2.35)",
        "or_mh": "1.45",
        "or_mh_ci": "(0.91, 2.32)",
    }
    crude, strata, adjusted = schemes(q)
    assert "87% higher" in crude and "excludes 1" in crude
    assert strata.count("includes 1") == 2 and "crude ratio, 1.87" in strata and "confounder" in strata
    assert "includes 1" in adjusted and "less confounded" in adjusted


def test_kaplan_meier_is_built_plotted_read_at_two_times_and_criticised():
    q = past_paper("kaplan-meier")
    assert answers(q) == {
        "survival": "0.778, 0.519, 0.389, 0.194, 0.000",
        "survival_at_both": "0.519, 0.519",
        "median": "9",
    }
    assert "time 7 and time 8" in q.part("c").prompt
    plot, criticism = schemes(q)
    assert "3, 6, 9, 12 and 13" in plot and "2, 5 and 10" in plot
    assert "step function" in criticism and "smooth the curve" in criticism


def test_log_rank_is_carried_out_from_the_times_alone():
    q = past_paper("log-rank")
    assert answers(q) == {"chi_square": "0.30", "critical_value": "3.84"}
    assert "H₀" in schemes(q)[0] and "too little evidence" in schemes(q)[0] and "3.73 expected" in schemes(q)[0]
