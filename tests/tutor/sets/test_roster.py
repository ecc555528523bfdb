import pytest

from solutions.errors import InputError
from tutor.sets.dealing.roster import blank_papers, newcomers, read_roster
from tutor.sets.storing.record import Student


@pytest.fixture
def roster(tmp_path):
    def read(text):
        (tmp_path / "class.csv").write_text(text, encoding="utf-8")
        return read_roster(tmp_path / "class.csv")[0]

    return read


@pytest.mark.parametrize(
    ("text", "student"),
    [
        ("name\nAda Obi\n", Student("Ada Obi")),
        ("Student,ID\n  Points Possible,\nAda Obi,7\nTotal,\n", Student("Ada Obi", "7")),
        ("ID\n007\n", Student("", "007")),
        ("Student number;Name\n007;Obi, Ada\n", Student("Obi, Ada", "007")),
        ("First name,Surname,ID number,Email\nAda,Obi,7,a@b.example\n", Student("Ada Obi", "7")),
        ("学号,姓名\n7,王小明\n", Student("王小明", "7")),
    ],
)
def test_the_usual_headings_are_understood(roster, text, student):
    assert roster(text) == [student]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ada\nBen\n", "needs a column headed name or id"),
        ("name,id\n", "lists no students"),
        ("name,id\nAda,7\nBen,7\n", "row 3 repeats the id '7' of row 2"),
        ("name,group\nAda,1\n,2\n", "row 3 has neither"),
    ],
)
def test_a_bad_roster_is_refused(roster, text, message):
    with pytest.raises(InputError, match=message):
        roster(text)


def test_every_paper_has_its_own_id_and_file_even_where_case_is_ignored():
    papers = blank_papers([Student("Ada"), Student("Ada"), Student("x", "01"), Student("", "a/b"), Student("", "A:B")])
    assert [paper.id for paper in papers] == ["2", "3", "01", "a/b", "A:B"]
    assert len({paper.file.casefold() for paper in papers}) == 5


def test_newcomers_are_known_by_id_or_by_one_namesake_too_many():
    papers = blank_papers([Student("Ada"), Student("Ben", "007")])
    listed = [Student("Benjamin", "7"), Student("Ada"), Student("Ada"), Student("Ben", "8")]
    assert newcomers(listed, papers) == [Student("Ada"), Student("Ben", "8")]
