"""Several sources for one period."""

from datetime import date

import polars as pl
import pytest

from forewarn.derive.statements import merge_sources
from forewarn.engine import define_macros, open_database

EARLY, LATE = date(2024, 3, 1), date(2024, 9, 1)


def merged(*rows):
    usual = {
        "company_id": "A",
        "scope": "standalone",
        "period_start": date(2023, 1, 1),
        "period_end": date(2023, 12, 31),
        "currency": "PLN",
        "is_comparative": False,
        "prepared_on": None,
        "load_id": 1,
    }
    loaded = pl.DataFrame(
        [usual | {"source": f"file {number}"} | row for number, row in enumerate(rows)],
        schema_overrides={"prepared_on": pl.Date},
    )
    with open_database() as db:
        define_macros(db)
        (only,) = merge_sources(db, loaded).statements.to_dicts()
    return only


@pytest.mark.parametrize(
    ("winner", "loser"),
    [
        ({"prepared_on": EARLY}, {"is_comparative": True, "prepared_on": LATE, "load_id": 2}),
        ({"prepared_on": LATE}, {"prepared_on": EARLY, "load_id": 2}),
        ({"prepared_on": LATE, "load_id": 2}, {"prepared_on": LATE}),
        ({"load_id": 2}, {}),
        ({"load_id": 2}, {"prepared_on": LATE}),
        ({"prepared_on": EARLY, "load_id": 2}, {}),
        ({"prepared_on": EARLY}, {}),
    ],
    ids=[
        "own beats comparative",
        "later prepared",
        "same day, later loaded",
        "later loaded",
        "a table loaded after a filing",
        "a filing loaded after a table",
        "a filing loaded with a table",
    ],
)
def test_precedence(winner, loser):
    assert merged(winner | {"revenue": 1.0}, loser | {"revenue": 2.0})["revenue"] == 1
    assert merged(loser | {"revenue": 2.0}, winner | {"revenue": 1.0})["revenue"] == 1


@pytest.mark.parametrize(("revenue", "months"), [(1.0, 9), (2.0, 12)])
def test_a_file_corrects_a_length_only_by_giving_the_same_flows(revenue, months):
    shorter = {"source": "same", "load_id": 2, "period_start": date(2023, 4, 1), "revenue": revenue}
    assert merged({"source": "same", "revenue": 1.0}, shorter)["months"] == months


def test_a_section_comes_whole_from_one_source():
    row = merged(
        {"total_assets": 10.0, "equity": 4.0, "revenue": 7.0, "going_concern_doubt": True, "employees": 3.0},
        {"total_assets": 11.0, "load_id": 2},
        {"market_value_of_equity": 5.0, "load_id": 3},
    )
    assert (row["total_assets"], row["equity"], row["balance_sheet_source"]) == (11, None, "file 1")
    assert (row["revenue"], row["income_statement_source"]) == (7, "file 0")
    assert (row["going_concern_doubt"], row["employees"], row["market_value_of_equity"]) == (True, 3, 5)


def test_depreciation_falls_back_on_the_cash_flow_statement():
    assert merged({"revenue": 7.0}, {"cash_flow_depreciation": 2.0})["depreciation"] == 2
    assert merged({"revenue": 7.0, "depreciation": 1.0}, {"cash_flow_depreciation": 2.0})["depreciation"] == 1


def test_sections_in_another_currency_or_of_another_length_are_not_mixed_in():
    row = merged(
        {"revenue": 7.0},
        {"total_assets": 10.0, "currency": "EUR"},
        {"operating_cash_flow": 2.0, "period_start": date(2023, 10, 1)},
    )
    assert (row["currency"], row["months"], row["total_assets"], row["operating_cash_flow"]) == ("PLN", 12, None, None)


def test_the_income_statement_sets_the_length():
    assert (
        merged({"revenue": 7.0, "period_start": date(2023, 4, 1)}, {"total_assets": 1.0, "load_id": 2})["months"] == 9
    )
