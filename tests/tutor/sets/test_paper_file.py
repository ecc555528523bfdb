import pytest

from solutions.errors import InputError
from tutor.sets.paper_files.reader import read_paper, shipped_papers

KM = '[[question]]\ntype = "kaplan-meier"\n'
MH = '[[question]]\ntype = "mantel-haenszel"\n'


@pytest.fixture
def paper(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "p.toml").write_text(text, encoding=encoding)
        return read_paper(tmp_path / "p.toml")

    return read


def test_the_front_page_is_read(paper):
    front = paper(f'title = "Résit"\ndate = 2027-01-04\npage_size = "Letter"\ninstructions = "Be brief."\n{KM}').front
    assert (front.title, front.date, front.page_size) == ("Résit", "4 January 2027", "letter")
    assert front.instructions == ["Be brief."]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_on_windows_are_read(paper, encoding):
    assert paper(f'title = "Résit"\n{KM}', encoding).title == "Résit"


def test_a_guessed_code_page_is_reported(paper):
    (note,) = paper(f'title = "Résit"\n{KM}', "cp1252").notes
    assert "read as cp1252, as in 'Résit'" in note


@pytest.mark.parametrize("duration", ["90", '"90 minutes"', '"1.5 hours"', '"1h30"', '"1 hour 30 minutes"'])
def test_durations(paper, duration):
    assert paper(f"duration = {duration}\n{KM}").minutes == 90


def test_without_a_duration_each_mark_takes_its_share_of_time(paper):
    assert paper(f"{KM}marks = 10").minutes == 12


def test_parts_and_marks_are_chosen_by_label_or_id(paper):
    [q] = paper(f'{MH}parts = ["a", "or_mh"]\nmarks = {{ or_mh = 5.5, a = 1 }}').questions(1)
    assert [(part.label, part.id, part.marks) for part in q.parts] == [("a", "crude_or", 1), ("b", "or_mh", 5.5)]


@pytest.mark.parametrize("total", [5, 20, 12.5])
def test_a_total_is_shared_among_the_parts(paper, total):
    [q] = paper(f"{MH}marks = {total}").questions(1)
    assert q.marks == total
    assert all(part.marks > 0 and part.marks % 0.5 == 0 for part in q.parts)


def test_own_data_is_typed_in_or_read_from_a_file_beside_the_paper(paper, tmp_path):
    (tmp_path / "trial.csv").write_text("months,died\n2,0\n3,1\n5,1\n", encoding="utf-8")
    from_file = f'{KM}data = "trial.csv"\ncolumns = {{ time = "months", event = "died" }}\n'
    for q in paper(f'{KM}data = {{ times = "2+, 3, 5" }}\n{from_file}').questions(1):
        assert q.part("survival").answer == "0.500, 0.000"  # 1/2 at time 3, then the last subject dies


def test_own_cards_come_from_a_file_or_stand_in_the_paper(paper, tmp_path):
    card = '[blinding]\ntopic = "trials"\ntitle = "Blinding"\nprompt = "Why blind?"\npoints = ["Bias."]\n'
    (tmp_path / "cards.toml").write_text(card, encoding="utf-8")
    inline = '[[question]]\nprompt = "Which?"\nright = [["This", "Yes."]]\nwrong = [["That", "No."]]\n'
    filed, own = paper(f'cards = "cards.toml"\n[[question]]\ncard = "blinding"\n{inline}').questions(1)
    assert (filed.parts[0].prompt, filed.parts[0].kind, own.parts[0].kind) == ("Why blind?", "written", "choice")


def test_cards_drawn_from_one_topic_differ(paper):
    questions = paper('[[question]]\ncard_from = "cox"\n' * 10).questions(1)
    assert len({q.code for q in questions}) == 10
    assert {q.topic for q in questions} == {"cox"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f'{KM}[[question]]\ntype = "kaplan-meir"', "p.toml, question 2: .*Did you mean kaplan-meier"),
        (f'{MH}parts = ["or_hm"]', "question 1: there is no part 'or_hm'. Did you mean or_mh"),
        (f'{MH}parts = ["a"]\nmarks = {{ b = 2 }}', "question 1: marks are given for b"),
        (f"{MH}marks = -1", "question 1: marks must be a number above 0"),
        (f"{MH}marks = nan", "question 1: marks must be a number above 0"),
        (f"{MH}marks = 1", "question 1: 1 marks cannot be shared"),
        (f"{MH}mark = 3", "question 1: there is no setting 'mark'. Did you mean marks"),
        (f'{MH}card = "x"', "question 1: give exactly one of"),
        (f'{KM}data = "absent.csv"', "question 1: There is no file"),
        (f"{KM}data = {{ time = [1, -2], event = [1, 1] }}", "question 1: .*negative"),
        (f"{KM}intro = '$\\nonsense$'", "question 1: .*nonsense"),
        ("[[question]]\nprompt = 'Why $\\nonsense$?'\npoints = ['So.']", "question 1: .*nonsense"),
        (f'titel = "x"\n{KM}', "p.toml: there is no setting 'titel'. Did you mean title"),
        (f'duration = "ages"\n{KM}', "duration 'ages' cannot be read"),
        (f'page_size = "a3"\n{KM}', "Use a4 or letter"),
        ('title = "x"', "has no questions"),
        ("title = x", "not valid TOML.*line 1"),
    ],
)
def test_errors_name_the_entry(paper, text, message):
    with pytest.raises(InputError, match=message):
        paper(text).questions(1)


def test_a_mistyped_shipped_paper_is_suggested():
    with pytest.raises(InputError, match="Did you mean biostatistics"):
        read_paper("biostatistic")


def test_a_card_from_a_topic_suits_its_marks(paper):
    questions = paper("".join(f'[[question]]\ncard_from = "trials"\nmarks = {n}\n' for n in (1, 2, 4, 9))).questions(1)
    assert [q.parts[0].kind for q in questions] == ["choice", "multi-choice", "written", "written"]
    assert [q.marks for q in questions] == [1, 2, 4, 9]


def test_parts_are_found_in_whichever_version_asks_them(paper):
    entry = '[[question]]\ntype = "sample-size-binary"\nparts = '
    for seed in range(4):
        [q] = paper(f'{entry}["achieved_power"]').questions(seed)
        assert [part.id for part in q.parts] == ["achieved_power"]
    with pytest.raises(InputError, match=r"question 1: no version of sample-size-binary asks .* together"):
        paper(f'{entry}["achieved_power", "new_n_per_group"]').questions(1)


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.sweep) for seed in range(2, 8))])
@pytest.mark.parametrize("name", shipped_papers())
def test_a_shipped_paper_has_100_marks_for_two_hours(name, seed):
    shipped = read_paper(name)
    questions = shipped.questions(seed)
    assert (shipped.minutes, sum(q.marks for q in questions)) == (120, 100)
    assert all(entry.total for entry in shipped.entries)  # so no seed can change the sum
    assert all(part.marks in range(1, 7 if q.style == "steps" else 13) for q in questions for part in q.parts)
