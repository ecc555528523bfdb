import io
import pickle
import zipfile
from datetime import date, datetime

import pytest
from openpyxl import Workbook

from solutions.errors import InputError
from solutions.fields import MAX_ROWS
from tutor.files.source import MAX_BYTES
from tutor.files.table_reader import read_table

ROWS = [["Ann Lee", "007"], ["Bo Day", "12"], ["Cy Fox", "13"]]
CLEAN = "name,id\nAnn Lee,007\nBo Day,12\nCy Fox,13\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="table.csv", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(tmp_path / name, **options)

    return read


def workbook(formats=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cell, number_format in formats:
        book.worksheets[0][cell].number_format = number_format
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


FORMS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{f"separator {mark!r}": CLEAN.replace(",", mark) for mark in (";", "\t", "|", ", ", " ; ", "，")},
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "declared separator": "sep=;\r\n" + CLEAN.replace(",", ";"),
    "title": "Class list\n\n" + CLEAN,
    "padded title": "Class list,\n,\n" + CLEAN,
    "empty rows": "\n" + CLEAN.replace("\n", "\n,\n\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "margin": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "text formula": CLEAN.replace("007", '="007"'),
    "repeated header": CLEAN.replace("Bo", "name,id\nBo"),
    "markdown": "| name | id |\n| --- | ---: |\n| Ann Lee | 007 |\n| Bo Day | 12 |\n| Cy Fox | 13 |\n",
    "workbook": workbook([("B4", "000")], List=[["Class list"], [], ["name", "id"], ["Ann Lee", 7], *ROWS[1:]]),
}


@pytest.mark.parametrize("expect", [(), ("name", "id")])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_cells(read, form, expect):
    table = read(FORMS[form], expect=expect)
    assert (table.header, table.rows) == (["name", "id"], ROWS)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Zoë Müller", "José Núñez"]),
        ("cp1252", ["CONCEIÇÃO"]),
        ("cp1252", ["André", "5 µg at 4 °C"]),
        ("mac-roman", ["Jürgen Müller", "Hélène"]),
        ("gb18030", ["王伟", "李娜"]),
        ("gb18030", ["A组", "B组"]),
        ("gb18030", ["张婷", "刘鑫", "王璐"]),
        ("cp950", ["陳大文", "張志明", "黃美玲"]),
        ("cp932", ["やまだ たろう", "佐藤 花子"]),
        ("cp1251", ["Иван Петров", "Мария Смирнова"]),
    ],
)
def test_code_pages_are_recognised_and_reported(read, encoding, names):
    table = read("\n".join(["name,id", *(f"{name},1" for name in names)]).encode(encoding))
    assert table.column(0) == names
    assert "Not UTF-8" in table.notes[0]


def test_a_named_encoding_is_obeyed(read):
    assert read("name\nŁukasz".encode("cp1250"), encoding="cp1250").rows == [["Łukasz"]]


def test_rows_are_numbered_as_a_spreadsheet_shows_them(read):
    table = read('Answers\n\npaper,answer\n1,"x = 1\r\ny = ""2"""\n\n2,3\n')
    assert table.rows == [["1", 'x = 1\ny = "2"'], ["2", "3"]]
    assert table.row_numbers == [4, 6]
    assert table.place(1, 1).endswith("row 6, column 'answer'")


def test_a_title_as_wide_as_the_table_is_skipped(read):
    assert read("Class list, spring term\n" + CLEAN, expect=["name"]).rows == ROWS


def test_one_column_is_not_split(read):
    assert read("Name\nLee, Ann\nDay, Bo\n", expect=["name"]).rows == [["Lee, Ann"], ["Day, Bo"]]
    assert read("Student Name\nAnn Lee\nBo Day\n", expect=["student", "name"]).rows == [["Ann Lee"], ["Bo Day"]]


def test_a_sparse_answer_sheet_keeps_every_row(read):
    assert read("paper,1a,1b,1c\n1\n2\n3,0.5\n", expect=["paper"]).column(1) == ["", "", "0.5"]


@pytest.mark.parametrize(
    "text", ['"","t","d"\n"1",5,1\n"2",7,0\n', '"t" "d"\n"1" 5 1\n"2" 7 0\n', "  t d\n1 5 1\n2 7 0"]
)
def test_row_names_from_r(read, text):
    table = read(text)
    assert (table.header, table.rows) == (["", "t", "d"], [["1", "5", "1"], ["2", "7", "0"]])


def test_headings_are_found_whatever_their_case_or_units(read):
    table = read("Time (months),STUDENT_ID,Q1 (a),Q1 (b)\n1,2,3,4\n")
    assert [table.find(name) for name in ("time", "student id", "q1b", "group")] == [0, 1, 3, None]
    with pytest.raises(InputError, match="two columns"):
        table.find("q1")


def test_a_workbook_says_what_each_cell_held(read):
    rows = [list("abcdef"), [datetime(2024, 9, 7), 0.519, 0.5, 0.1 + 0.2, True, "=-x"]]
    (cells,) = read(workbook([("B2", "0%"), ("C2", "0.00")], Answers=rows)).rows
    assert cells == ["2024-09-07", "51.9%", "0.50", "0.3", "TRUE", "=-x"]
    assert [cell.kind for cell in cells] == ["date", "percentage", "number", "number", "boolean", "formula"]
    assert [cell.value for cell in pickle.loads(pickle.dumps(cells[:2]))] == [date(2024, 9, 7), 0.519]


def test_a_formula_gives_its_saved_result(read):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(S=[["x"], ["=1+1"]]))) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<v />", b"<v>2</v>").replace(b"<v></v>", b"<v>2</v>"))
    assert read(saved.getvalue()).rows == [["2"]]


def test_the_sheet_with_the_expected_headings_is_read_and_named(read):
    content = workbook(Notes=[["Read me"]], List=[["name", "id"], *ROWS], Empty=[])
    table = read(content, expect=["name"])
    assert (table.rows, table.notes) == (ROWS, ["Read the sheet 'List', and not 'Notes'."])
    assert read(content, sheet="notes").header == ["Read me"]
    with pytest.raises(InputError, match="It has 'Notes', 'List'"):
        read(content, sheet="Marks")


REFUSED = {
    "old.xls": (b"\xd0\xcf\x11\xe0" + bytes(99), "old Excel workbook.*Save it as"),
    "open.ods": (b"PK\x03\x04" + bytes(99), "OpenDocument.*Save it as"),
    "mac.numbers": (b"PK\x03\x04" + bytes(99), "Numbers.*Save it as"),
    "cut.xlsx": (FORMS["workbook"][:900], "damaged"),
    "picture.png": (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "cannot be read"),
    "stray.csv": ("x\n王伟李娜\n".encode() + b"\xe9\n", r"not all utf-8 text \(see line 3\)"),
    "empty.csv": ("\n,,\n", "is empty"),
    "quote.csv": ('a,b\n1,"2\n3,4\n', "row 2: a quotation mark"),
    "commas.csv": ("time,event\n2,5,1\n3,5,0\n", "row 2: 3 cells under 2 headings"),
    "long.csv": ("x\n" + "1\n" * (MAX_ROWS + 1), "more than 200,000 rows"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals_name_the_cause(read, name):
    content, message = REFUSED[name]
    with pytest.raises(InputError, match=message):
        read(content, name, expect=["time", "event"])


def test_a_huge_or_absent_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="There is no file"):
        read_table(tmp_path / "huge.csv")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="larger than 50 MB"):
        read_table(tmp_path / "huge.csv")
