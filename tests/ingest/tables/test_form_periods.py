"""The periods of a form's columns."""

from datetime import datetime

import pytest

from tests.ingest.tables.helpers import assert_last, codes, issue, periods, read_book, values


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("za I półrocze", ["2022-01-01 2022-06-30", "2023-01-01 2023-06-30"]),
        ("za III kwartał 2023", ["2022-07-01 2022-09-30", "2023-07-01 2023-09-30"]),
        ("za okres 01.01.2023 - 30.09.2023", ["2022-01-01 2022-09-30", "2023-01-01 2023-09-30"]),
        ("za rok zakończony 31 marca 2023", ["2021-04-01 2022-03-31", "2022-04-01 2023-03-31"]),
    ],
)
def test_bare_years_take_their_part_of_the_year_from_the_title(title, expected):
    reading = read_book(f"Rachunek zysków i strat {title}\n|2023|2022\nPrzychody|1|2")
    assert (periods(reading), codes(reading)) == (expected, ["period_from_title"] * 2)


@pytest.mark.parametrize(
    "title", ["za rok 2023", "na dzień 31.12.2023", "- stan na 15.03.2024", "- dane roczne i kwartalne"]
)
def test_other_titles_leave_years_whole(title):
    reading = read_book(f"Rachunek zysków i strat {title}\n|2023|2022\nPrzychody|1|2")
    assert (periods(reading), codes(reading)) == (["2022-01-01 2022-12-31", "2023-01-01 2023-12-31"], [])


def test_a_titles_months_do_not_shorten_a_year_end_column():
    reading = read_book("Za okres 6 miesięcy zakończony 30 czerwca 2023\n|30.06.2023|31.12.2022\nPrzychody|1|5")
    assert periods(reading) == ["2022-01-01 2022-12-31", "2023-01-01 2023-06-30"]


def test_cumulative_and_single_quarters_on_two_sheets():
    reading = read_book(
        {"RZiS narastająco": "|1Q23|2Q23\nPrzychody|1|3", "RZiS kwartalnie": "|1Q23|2Q23\nPrzychody|1|2"}
    )
    assert periods(reading) == ["2023-01-01 2023-03-31", "2023-01-01 2023-06-30", "2023-04-01 2023-06-30"]
    assert values(reading, "revenue") == [1, 3, 2]


def test_a_quarter_and_its_year_to_date_share_the_balance_sheet():
    income = """
        |Okres 9 miesięcy zakończony||Okres 3 miesięcy zakończony|
        |30.09.2023|30.09.2022|30.09.2023|30.09.2022
        Przychody ze sprzedaży|900|800|310|270
    """
    reading = read_book({"RZiS": income, "Bilans": "|30.09.2023|31.12.2022\nAktywa razem|500|450"})
    assert periods(reading)[2:] == ["2022-01-01 2022-12-31", "2023-01-01 2023-09-30", "2023-07-01 2023-09-30"]
    assert values(reading, "revenue") == [800, 270, None, 900, 310]
    assert values(reading, "total_assets") == [None, None, 450, 500, 500]


def test_quarters_under_a_merged_year():
    reading = read_book("|2023|||2024|\n|I kw.|II kw.|Rok|I kw.|Prognoza\nPrzychody|1|2|10|3|99")
    assert periods(reading) == [
        *("2023-01-01 2023-03-31", "2023-04-01 2023-06-30", "2023-01-01 2023-12-31", "2024-01-01 2024-03-31")
    ]


def test_start_and_end_dates_in_rows_of_their_own():
    reading = read_book([
        ["Początek okresu", datetime(2022, 4, 1), datetime(2023, 4, 1)],
        ["Koniec okresu", datetime(2023, 3, 31), datetime(2023, 9, 30)],
        ["Waluta", "EUR", "EUR"],
        ["Jednostka", 1000, 1000],
        ["Revenue", 1.234, 2.5],
    ])  # fmt: skip
    assert periods(reading) == ["2022-04-01 2023-03-31", "2023-04-01 2023-09-30"]
    assert (values(reading, "revenue"), values(reading, "currency")) == ([1234, 2500], ["EUR", "EUR"])


def test_quarter_end_dates_need_a_length():
    text = "|31.03.2023|30.06.2023|30.09.2023\nPrzychody|1|2|3"
    assert "--year-to-date" in read_book(text).issues["message"][0]
    assert codes(read_book(text)) == ["bad_period"] * 3
    assert periods(read_book(text, months=3))[-1] == "2023-07-01 2023-09-30"
    assert periods(read_book(text, year_to_date=True))[-1] == "2023-01-01 2023-09-30"


def test_an_interim_date_beside_year_ends_runs_from_january_with_a_warning():
    reading = read_book("|31.12.2022|30.09.2023\nPrzychody|12|9")
    assert (periods(reading)[-1], codes(reading)) == ("2023-01-01 2023-09-30", ["period_length_assumed"])


def test_other_dates_in_a_header_are_no_periods():
    reading = read_book("""
        Firma: Beta Sp. z o.o.||Data wydruku: 15.03.2024
        Pozycja|2022|2023
        Zatwierdzono|2023-06-12|2024-06-14
        Przychody|1|2
    """)
    assert periods(reading) == ["2022-01-01 2022-12-31", "2023-01-01 2023-12-31"]
    assert_last(reading, company_id="Beta Sp. z o.o.", revenue=2)


def test_a_financial_year_must_say_when_it_ends():
    assert "write its last day" in issue(read_book("|2022/2023\nPrzychody|1"), "bad_period")["message"]


def test_amounts_that_look_like_years_start_no_new_table():
    reading = read_book("|2022|2023\nZapasy|2010|2011\nInne|2019|2020\nAktywa razem|5000|6000")
    assert (values(reading, "total_assets"), values(reading, "inventories")) == ([5000, 6000], [2010, 2011])
