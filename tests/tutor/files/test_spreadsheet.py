import csv

import pytest
from openpyxl import load_workbook

from tutor.files.spreadsheet import csv_bytes, write_csv, write_xlsx
from tutor.files.table_reader import read_table

FORMULAS = ["=1+1", "+x", "-lambda*t", "@SUM(A1)", "-0.2, 0.4", '="007"', "＝1"]
TEXTS = [*FORMULAS, "'=1", "'t Hooft", "-0.520", "-0.00", "007", "14/27", "51.9%", "王伟", 'a "b",\nc', "#N/A", ""]
ROWS = [["paper", "answer"], *([str(i), text] for i, text in enumerate(TEXTS))]


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_what_is_written_reads_back(tmp_path, write):
    write(tmp_path / "sheet", ROWS)
    table = read_table(tmp_path / "sheet")
    assert [table.header, *table.rows] == ROWS


def test_csv_guards_formulas_and_not_negative_numbers():
    (row,) = csv.reader([csv_bytes([[*FORMULAS, -1.5, "-0.52", "-1e-3", None]]).decode("utf-8-sig")])
    assert row == [*(f"'{text}" for text in FORMULAS), "-1.5", "-0.52", "-1e-3", ""]


def test_csv_has_a_byte_order_mark_only_where_excel_needs_one():
    assert csv_bytes([["Zoë"]]).startswith(b"\xef\xbb\xbf")
    assert csv_bytes([["paper"]]) == b"paper\n"


def test_a_workbook_holds_no_formulas_and_keeps_numbers(tmp_path):
    write_xlsx(tmp_path / "key.xlsx", {"Key: a/b": [["=1+1", -1.5, "-0.520", "007", "a\x00b", ""]]})
    (cells,) = load_workbook(tmp_path / "key.xlsx").active.iter_rows()
    assert [cell.value for cell in cells] == ["=1+1", -1.5, -0.52, "007", "a\ufffdb", None]
    assert (cells[0].data_type, cells[-1].number_format) == ("s", "@")
