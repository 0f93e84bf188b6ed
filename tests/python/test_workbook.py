import datetime

import openpyxl
import pytest

import ucsolve


def test_a_workbook_holds_the_whole_case(root, tmp_path):
    case = ucsolve.read_case(root / "tests/released/files/grid.json")
    for unit, name in zip(case["units"], ["=1+1", "007", " 風力, <b>\n"], strict=False):
        unit["name"] = name
    case.write(tmp_path / "case.xlsx")
    case.write(f"{tmp_path}/tables/")
    assert ucsolve.read_case(tmp_path / "case.xlsx") == ucsolve.read_case(tmp_path / "tables")
    first = openpyxl.load_workbook(tmp_path / "case.xlsx")["units"]["A2"]
    assert (first.value, first.data_type) == ("=1+1", "s")


def test_a_workbook_holds_links_limits_and_scenarios(root, tmp_path):
    case = ucsolve.read_case(root / "tests/case/every-field.json")
    case["scenarios"][0]["name"] = case["limits"][0]["name"] = "1.0"
    case.write(tmp_path / "case.xlsx")
    assert ucsolve.read_case(tmp_path / "case.xlsx") == case


@pytest.fixture
def typed(tmp_path):
    book = openpyxl.Workbook()
    units = book.active
    units.title = "Units"
    for row in (
        ["Our fleet"],
        [],
        ["Unit", "Pmin", "Pmax (MW)", "Marginal cost"],
        [7, 0, 1.234, 20],
    ):
        units.append(row)
    load = book.create_sheet("Demand")
    load.append(["Time", "Load", "Margin (%)"])
    for minute in (0, 30):
        load.append([datetime.datetime(2024, 1, 2, 0, minute), 1, 0.1])
        load.cell(load.max_row, 3).number_format = "0%"
    return book, tmp_path / "typed.xlsx"


def test_a_workbook_as_people_type_it(typed):
    book, file = typed
    book.save(file)
    case = ucsolve.read_case(file)
    assert (case["name"], case["period_minutes"], case["capacity_margin"]) == ("typed", 30, 0.1)
    assert case.unit("7")["max_mw"] == 1.234


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (2, r"typed.xlsx, sheet Units, row 4 \(7\): min_mw 2 is above"),
        ("=1/2", "sheet Units, cell B4: its formula has no value"),
    ],
)
def test_a_fault_names_its_sheet(typed, value, message):
    book, file = typed
    book["Units"]["B4"] = value
    book.save(file)
    with pytest.raises(ucsolve.InputError, match=message):
        ucsolve.read_case(file)
    file.write_text("no workbook")
    with pytest.raises(ucsolve.InputError, match="cannot be read as a workbook"):
        ucsolve.read_case(file)


def test_a_number_typed_as_text_is_asked_about(typed):
    book, file = typed
    book["Units"]["D4"] = "2.000"
    book.save(file)
    with pytest.raises(ucsolve.InputError, match=r"could be 2 or 2000(.|\n)*decimal_mark,,comma"):
        ucsolve.read_case(file)
    book.create_sheet("columns").append(["settings,,decimal_mark,,comma"])
    book.save(file)
    unit = ucsolve.read_case(file).unit("7")
    assert unit["cost"]["points"][-1] == pytest.approx([1.234, 2468])
