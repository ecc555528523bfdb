"""Scripts earn what their labels say they deserve."""

from collections import defaultdict

import pytest

import tutor
from tests.students.corpus import ABSURD, scripts

BY_TYPE = defaultdict(list)
for each in scripts("calculations") + scripts("derivations") + scripts("tasks"):
    BY_TYPE[each.code.partition(":")[0]].append(each)


@pytest.mark.parametrize("name", sorted(BY_TYPE))
def test_scripts_earn_what_they_deserve(name):
    questions = {code: tutor.question(code) for code in {script.code for script in BY_TYPE[name]}}
    for code, part, label, text in BY_TYPE[name]:
        mark, share = tutor.grade(questions[code], {part: text})[part], label.rstrip("!")
        earned = "full" if mark.score == mark.out_of else "some" if mark.score else "none"
        agrees = earned == share or (share == "less" and earned != "full")
        assert agrees != label.endswith("!"), (code, text, mark)
        assert mark.score % 0.5 == 0


@pytest.mark.parametrize("script", ABSURD, ids=range(len(ABSURD)))
def test_an_absurd_script_earns_nothing(script):
    assert tutor.grade(tutor.question(script.code), {script.part: script.text})[script.part].score == 0
