from pathlib import Path

import polars as pl
import pytest

from forewarn.dictionary.items import ITEMS
from forewarn.ingest.options import ReadOptions
from forewarn.ingest.reading import LINES, ORIGINS, PERIOD_KEY, STATEMENTS
from forewarn.ingest.tables import inspect_table, read_table
from tests.ingest.tables.helpers import codes, issue, values

DATA = Path(__file__).parents[2] / "data"
SHEETS = DATA / "sheets"


def read(name, **options):
    return read_table(SHEETS / name, name, ReadOptions(**options))


@pytest.mark.parametrize(
    "source", ["workbook.csv", "statutory.xlsx", "portal", "vendor_english.xlsx", "ifrs_group.xlsx"]
)
def test_sample_sheets_give_the_published_figures(source):
    expected = pl.read_csv(SHEETS / "expected_items.csv", try_parse_dates=True).filter(source=source).drop("source")
    files = ["portal/bilans.csv", "portal/zysk.csv", "portal/przeplywy.csv"] if source == "portal" else [source]
    parts = [read(name, unit=1000 if source == "portal" else None).statements for name in files]
    found = (
        pl.concat([pl.DataFrame(schema=STATEMENTS), *parts], how="diagonal")
        .group_by("company_id", "period_start", "period_end")
        .max()
        .with_columns(pl.coalesce("depreciation", "cash_flow_depreciation"))
    )
    assert found.select(expected.columns).sort("period_end").rows() == expected.sort("period_end").rows()


@pytest.mark.parametrize("name", ["workbook.csv", "statutory.xlsx", "ifrs_group.xlsx"])
def test_forms_keep_the_readers_contract(name):
    reading = read(name)
    assert all(STATEMENTS[column] == dtype for column, dtype in reading.statements.schema.items())
    assert (reading.lines.schema, reading.origins.schema) == (pl.Schema(LINES), pl.Schema(ORIGINS))
    assert not reading.lines.select(*PERIOD_KEY, "section", "line").is_duplicated().any()
    assert set(reading.origins["item"]) == set(reading.statements.columns) & set(ITEMS)
    assert reading.is_named_by_file
    assert codes(reading) == []


def test_every_line_of_a_form_is_kept_with_its_depth():
    lines = read("statutory.xlsx").lines.filter(pl.col("period_end").dt.year() == 2008)
    machines = lines.filter(pl.col("label") == "c) urządzenia techniczne i maszyny")
    assert machines.select("section", "depth", "item", "amount").rows() == [("balance_sheet", 3, None, 17933.22)]
    assert lines.filter(item="interest_expense")["amount"].to_list() == [830.89]


def test_origins_name_the_row_or_the_derivation():
    origins = dict(read("portal/bilans.csv").origins.select("item", "origin").rows())
    assert origins["total_assets"] == "column G 'Aktywa razem'"
    assert "column H 'Kapitał własny akcjonariuszy jednostki dominującej'" in origins["equity"]
    assert "column I 'Udziały niekontrolujące'" in origins["equity"]
    assert (
        read("statutory.xlsx").origins.filter(item="fixed_assets")["origin"][0]
        == "sheet 'Bilans', row 5 'Aktywa trwałe'"
    )


def test_a_trailing_year_without_a_date_is_the_only_row_rejected():
    reading = read("portal/zysk.csv")
    assert (issue(reading, "bad_period")["place"], reading.statements.height) == ("row 7", 5)


def test_depreciation_alone_is_that_of_the_cash_flow():
    assert set(read("portal/przeplywy.csv").statements.columns) & set(ITEMS) == {"cash_flow_depreciation"}


def test_a_unit_in_the_file_and_the_same_option_scale_once():
    reading = read("vendor_english.xlsx", unit=1000)
    assert values(reading, "total_assets")[0] == 10_808_000
    assert "unit_conflict" not in codes(reading)


def test_a_contradicting_unit_option_is_named_beside_the_files_own():
    reading = read("vendor_english.xlsx", unit=1_000_000)
    assert values(reading, "total_assets")[0] == 10_808_000
    message = issue(reading, "unit_conflict")["message"]
    assert "1,000,000" in message
    assert "Amounts in PLN thousands" in message


def assert_unchanged(path):
    given = pl.read_parquet(path) if path.suffix == ".parquet" else pl.read_csv(path, infer_schema_length=None)
    reading = read_table(path, path.name, ReadOptions())
    items = [name for name in given.columns if name in ITEMS]
    assert set(reading.statements.columns) & set(ITEMS) == set(items)
    assert reading.statements.select(items).equals(given.select(pl.col(items).cast(pl.Float64)))


def test_the_plain_layout_is_read_as_it_is():
    assert_unchanged(DATA / "worked" / "statements.csv")


@pytest.mark.parametrize("name", ["poland_1y.csv", "poland_3y.csv", "poland_5y.csv", "usa_1y.parquet"])
def test_real_labelled_samples_are_read_as_they_are(real_data, name):
    assert_unchanged(real_data / "labelled" / name)


def test_inspection_says_how_a_file_is_read():
    rows = inspect_table(SHEETS / "statutory.xlsx", "statutory.xlsx", ReadOptions()).rows
    assert ("label", "sheet 'RZiS', row 45", "I. Odsetki, w tym:", "interest_expense") in rows.rows()
    assert ("left out", "sheet 'RZiS', column E", "Przyrost (4-3)", "worked out from other columns") in rows.rows()
    assert {"format", "shape", "unit", "companies", "periods"} <= set(rows["topic"])


def test_inspection_explains_a_rejection():
    inspection = inspect_table(b"firma;rok;Aktywa razme\nA;2023;5", "a.csv", ReadOptions())
    assert codes(inspection.reading, "rejected") == ["no_items"]
    assert "did you mean total_assets?" in inspection.rows.filter(topic="left out")["read_as"][0]
