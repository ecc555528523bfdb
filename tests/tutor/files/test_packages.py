"""Stata, SPSS and R files. Those in fixtures/packages were written by R, with make.R."""

import gzip
import multiprocessing
import os
import sys
from pathlib import Path

import pandas as pd
import pytest

from solutions.errors import InputError
from tutor.files.data import Reading, read_data
from tutor.files.source import Source

FOLDER = Path(__file__).parents[2] / "fixtures" / "packages"
TRIAL = {
    "time": [0.1, 0.3, 0.3, 0.7, 1.2, 2.5, 0.2, 0.4, 0.9],
    "event": [1, 1, 0, 1, 0, 1, 1, 1, 0],
    "group": ["Drug"] * 6 + ["Témoin"] * 3,
}
FILES = ["trial.dta", "trial.sav", "trial.rds", "labelled.rds"]


@pytest.mark.parametrize("name", FILES)
def test_labels_outrank_codes_and_declared_missing_values_are_missing(name):
    with pytest.raises(InputError, match=r"row 10, column 'time': the value is missing"):
        read_data("log-rank", FOLDER / name)
    assert read_data("log-rank", FOLDER / name, reading=Reading(drop_missing=True)).data == TRIAL


@pytest.mark.parametrize("name", FILES)
def test_a_factor_is_compared_with_its_first_level(name):
    data = read_data("cox-fit", FOLDER / name, reading=Reading(drop_missing=True)).data
    assert data["covariates"] == {"arm Drug": [1] * 6 + [0] * 3}


@pytest.mark.parametrize("code", ["2", "alive"])
def test_a_value_is_named_by_its_code_or_its_label(code):
    data = read_data("log-rank", FOLDER / "trial.dta", reading=Reading({"event": code}, drop_missing=True)).data
    assert data["event"] == [1 - event for event in TRIAL["event"]]


def test_a_table_and_a_workspace():
    cells = {"a": 30, "b": 70, "c": 10, "d": 90}
    assert read_data("cohort-risk", FOLDER / "table.rds").data == cells
    assert read_data("cohort-risk", FOLDER / "both.RData", reading=Reading(sheet="counts")).data == cells
    with pytest.raises(InputError, match=r"holds 'trial', 'counts'\. Choose one with --sheet"):
        read_data("cohort-risk", FOLDER / "both.RData")
    with pytest.raises(InputError, match="holds no data frame"):
        read_data("cohort-risk", FOLDER / "list.rds")


def test_statas_single_precision_gives_the_number_that_was_typed(tmp_path):
    pd.DataFrame({"time": [0.1, 2.7], "event": [1, 0]}, dtype="float32").to_stata(tmp_path / "a.dta", write_index=False)
    assert read_data("kaplan-meier", tmp_path / "a.dta").data == {"time": [0.1, 2.7], "event": [1, 0]}


@pytest.mark.parametrize("name", FILES)
def test_a_file_that_is_cut_short_is_refused(name):
    content = (FOLDER / name).read_bytes()
    with pytest.raises(InputError, match="damaged"):
        read_data("log-rank", Source(name, content[: len(content) // 2]))


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="the stand-in must reach the other process")
def test_a_file_that_crashes_the_library_is_refused(monkeypatch):
    monkeypatch.setattr("pyreadstat.read_sav", lambda *arguments, **options: os._exit(11))
    with pytest.raises(InputError, match="damaged"):
        read_data("log-rank", FOLDER / "trial.sav")


def test_unpacking_is_limited(monkeypatch):
    monkeypatch.setattr("tutor.files.packages.r.MAX_UNPACKED_BYTES", 10**6)
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        read_data("log-rank", Source("big.rds", gzip.compress(b"X\n" + bytes(2 * 10**6))))


@pytest.mark.parametrize("name", FILES[:3])
def test_without_the_extra_the_message_says_what_to_install(name, monkeypatch):
    for module in ("pyreadstat", "rdata", "rdata.parser"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match="pip install pyreadstat rdata"):
        read_data("log-rank", FOLDER / name)
