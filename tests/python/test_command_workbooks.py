"""Workbooks in and out of the command line."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest


def command(folder: Path, line: str) -> subprocess.CompletedProcess[str]:
    words = [sys.executable, "-m", "ucsolve", *line.split()]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    done = command(tmp_path, "init fleet.xlsx")
    assert done.returncode == 0, done.stderr
    return tmp_path


def test_a_case_and_its_result_go_through_workbooks(folder: Path) -> None:
    for line in (
        "convert fleet.xlsx -o copy.xlsx",
        "solve copy.xlsx --gap 1% --threads 1 -o result.json --tables result.xlsx",
        "check fleet.xlsx result.json",
        "report fleet.xlsx result.json -o result.xlsx",
    ):
        done = command(folder, line)
        assert done.returncode == 0, done.stderr
    result = json.loads((folder / "result.json").read_text())
    book = openpyxl.load_workbook(folder / "result.xlsx")
    assert book.sheetnames[0] == "summary"
    summary = {row[0]: row[1] for row in book["summary"].values}
    assert summary["cost"] == pytest.approx(result["cost"])
    power = {column[0]: column[1:] for column in zip(*book["power"].values, strict=True)}
    assert power["Coal 1"] == pytest.approx(result["units"]["Coal 1"]["power"])


def test_a_fault_names_its_sheet(folder: Path) -> None:
    book = openpyxl.load_workbook(folder / "fleet.xlsx")
    book["load"]["B3"] = "4O5"
    book.save(folder / "fleet.xlsx")
    done = command(folder, "solve fleet.xlsx")
    assert done.returncode == 2
    assert "fleet.xlsx, sheet load, row 3" in done.stderr


def test_no_workbook_of_the_user_is_replaced(folder: Path) -> None:
    assert command(folder, "init other").returncode == 0
    before = (folder / "fleet.xlsx").read_bytes()
    for line in (
        "solve fleet.xlsx -o fleet.xlsx",
        "solve other -o fleet.xlsx",
        "convert other -o fleet.xlsx",
        "init fleet.xlsx",
    ):
        done = command(folder, line)
        assert done.returncode == 2
        assert "would replace" in done.stderr
    assert (folder / "fleet.xlsx").read_bytes() == before
