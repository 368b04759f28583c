"""Habits of listed companies' workbooks, portals and data vendors. The figures are made up."""

import pytest

from tests.ingest.tables.helpers import assert_last, codes, periods, read_book, read_text, values


def test_a_sheet_for_each_report_gives_the_figures_first_reported():
    reading = read_book({
        "2023": "Bilans|2023|2022\nAktywa razem|500|410\nKapitał własny|200|110",
        "2022": "Bilans|2022|2021\nAktywa razem|400|300\nKapitał własny|100|90",
    })  # fmt: skip
    assert (values(reading, "total_assets"), values(reading, "equity")) == ([300, 400, 500], [90, 100, 200])
    assert sorted(reading.lines.filter(item="total_assets")["amount"]) == [300, 400, 500]
    assert codes(reading) == ["restated_comparative"]


@pytest.mark.parametrize("other", ["2023*", "2023 bez MSSF 16", "2023 pro forma", "2023 działalność zaniechana"])
def test_a_qualified_column_gives_way_to_the_plain_one(other):
    reading = read_book(f"RZiS|{other}|2023\nPrzychody|90|100\nZysk netto|7|5")
    assert_last(reading, revenue=100, net_profit=5)


def test_a_segments_sheet_fills_no_gaps_in_the_statements():
    reading = read_book({
        "Dane": "Rachunek zysków i strat|2023\nPrzychody|1000\nZysk netto|50",
        "Arkusz2": "|2023\nPrzychody|300\nAmortyzacja|9",
    })  # fmt: skip
    assert_last(reading, revenue=1000, depreciation=None)


@pytest.mark.parametrize("title", ["Sprawozdanie ze zmian w skonsolidowanym kapitale własnym", ""])
def test_changes_in_equity_under_a_balance_sheet_are_not_its_lines(title):
    reading = read_book(f"""
        RZiS|2023|2022
        Przychody|900|800
        Zysk netto|30|20
        Bilans|2023|2022
        Aktywa razem|500|400
        Zobowiązania krótkoterminowe|300|230
        {title}
        |Kapitał zakładowy|Kapitał zapasowy|Zyski zatrzymane
        Zysk netto|-|-|30
    """)
    assert (values(reading, "net_profit"), codes(reading, "rejected")) == ([20, 30], [])


def test_subtotals_below_lines_that_start_with_an_unknown_one():
    reading = read_book("""
        |2023
        Wyrobiska i szyby|500
        Aktywa trwałe|500
        Zapasy|100
        Należności od odbiorców, w tym:|80
        Należności wyceniane w wartości godziwej|30
        Aktywa obrotowe|180
        |680
    """)
    assert_last(reading, inventories=100, trade_receivables=80, current_assets=180)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("Amortyzacja środków trwałych|40\nAmortyzacja wartości niematerialnych|10", 50),
        ("Depreciation|40\nAmortisation|10", 50),
        ("Amortyzacja|50\nAmortyzacja praw do użytkowania|10", 50),
        ("Depreciation and amortisation|50\nDepreciation|40\nAmortisation|10", 50),
    ],
)
def test_depreciation_by_kind_of_asset_and_the_net_operating_flow(lines, expected):
    reading = read_book(f"""
        Rachunek przepływów pieniężnych|2023
        Zysk netto|100
        {lines}
        Środki pieniężne z działalności operacyjnej|150
        Podatek zapłacony|-20
        Środki pieniężne netto z działalności operacyjnej|130
    """)
    assert_last(reading, cash_flow_depreciation=expected, operating_cash_flow=130)


def test_a_zero_beside_a_heading_is_not_the_operating_flow():
    reading = read_book("""
        |2023
        A. Przepływy środków pieniężnych z działalności operacyjnej|0
        I. Zysk (strata) netto|10
        II. Korekty razem|5
        III. Przepływy pieniężne netto z działalności operacyjnej (I±II)|15
    """)
    assert_last(reading, operating_cash_flow=15)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (
            "Przychody ze sprzedaży produktów|80\nPrzychody ze sprzedaży usług|15\nPrzychody ze sprzedaży towarów|5",
            {"revenue": 100},
        ),
        ("Przychody z działalności statutowej|80\nPrzychody z działalności gospodarczej|20", {"revenue": 100}),
        ("Przychody (tys.)|9\nZysk (strata) z działal. oper. (tys.)|2", {"operating_profit": 2000}),
        ("Przychody|90\nZysk (strata) netto, z tego przypadający:|7", {"net_profit": 7}),
        ("Profit from continuing operations|70\nLoss from discontinued operation, net of tax|-10", {"net_profit": 60}),
        (
            "Revenue|100\nCost of sales|60\nSG&A|20\nResearch and development|15\nOperating profit|5",
            {"operating_costs": 95},
        ),
        (
            "Revenue|100\nCost of sales|60\nSG&A|20\nResearch and development|15\nOperating profit|20",
            {"operating_costs": 80},
        ),
        (
            "Revenue|100\nTotal operating expenses|90\nOther operating expenses|8\nOperating profit|10",
            {"operating_costs": 82, "profit_on_sales": 18},
        ),
        (
            "Revenue|100\nFinancial costs|2\nGross profit (loss)|10\nNet profit|8",
            {"profit_before_tax": 10, "cost_of_sales": None},
        ),
        (
            "Zobowiązania|55\n- długoterminowe|20\n- krótkoterminowe|35\nNależności|30\n- krótkoterminowe|25",
            {"long_term_liabilities": 20, "short_term_liabilities": 35, "short_term_receivables": 25},
        ),
        (
            "Aktywa razem|100\nA. Kapitał własny|38\nB. Kapitały mniejszości|2\nC. Ujemna wartość firmy|3\n"
            "D. Zobowiązania i rezerwy na zobowiązania|57",
            {"equity": 40},
        ),
    ],
)
def test_items_from_lines_as_reports_word_them(lines, expected):
    assert_last(read_book(f"|2023\n{lines}"), **expected)


def test_gross_profit_in_columns_is_told_by_arithmetic():
    polish = read_text("Firma,Rok,Przychody,Koszt własny sprzedaży,Zysk brutto,EBIT,Zysk netto\nA,2023,100,60,40,10,7")
    assert_last(polish, profit_before_tax=None)
    english = read_text("Company,Year,Sales,Gross profit,Tax,Net income\nA,2023,100,10,2,8")
    assert_last(english, profit_before_tax=10, cost_of_sales=None)


def test_a_column_of_stray_figures_has_no_zeros():
    reading = read_text("""
        ,2023,2019
        Total Revenue,100,
        Cost Of Revenue,60,
        Interest Expense,3,2
        Tax Provision,4,
        Net Income,20,
    """)
    assert (values(reading, "revenue"), values(reading, "interest_expense")) == ([None, 100], [2, 3])


def test_a_letter_that_names_the_company_is_no_month():
    assert periods(read_book("Bilans firmy X|2023\nAktywa razem|10")) == ["2023-01-01 2023-12-31"]


def test_amounts_that_slipped_a_column_reject_their_form():
    reading = read_book("||2022|2023|Zmiana\nA.|Aktywa trwałe|5000|6000|1000\nB. Aktywa obrotowe|3000|3500|500")
    assert (reading.statements.height, codes(reading, "rejected")) == (0, ["bad_row"])


def test_zeros_that_only_fill_another_kind_of_statements_columns():
    reading = read_text(
        "Spółka,Rok,Aktywa trwałe,Aktywa obrotowe,Aktywa razem,Kapitał własny akcjonariuszy jednostki dominującej,"
        "Kapitał (fundusz) podstawowy,Kapitał podstawowy,Kapitał własny,Kapitały razem\n"
        "BANK,2023,0,0,900,0,0,11,0,90\nFIRM,2023,60,40,100,45,5,0,0,0\nINSURER,2023,0,0,700,0,0,7,200,0"
    )
    assert (values(reading, "equity"), values(reading, "share_capital")) == ([90, 45, 200], [11, 5, 7])
    assert values(reading, "current_assets") == [None, 40, None]


def test_minorities_are_added_once():
    reading = read_text(
        "Spółka,Rok,Aktywa razem,Kapitał własny akcjonariuszy jednostki dominującej,Udziały niekontrolujące,"
        "Zobowiązania długoterminowe,Zobowiązania krótkoterminowe\nA,2023,100,38,2,25,33"
    )
    assert_last(reading, equity=40)


def test_a_vendors_bare_rows_bands_and_numbers_for_ids():
    reading = read_text("""
        NIP,FiscalYear,NetProfitLossForThePeriod,IncomeTax,DepreciationAmortization,NumberOfEmployees
        9990000014.0,2023.0,70,-20,-30,10-19
        999000016.0,2023.0,35,-10,,12
        9990000161.0,,,,,
    """)
    assert values(reading, "company_id") == ["9990000014", "999000016"]
    assert (values(reading, "profit_before_tax"), values(reading, "employees")) == ([90, 45], [None, 12])
    assert sorted(codes(reading)) == ["empty_rows", "error_cells"]


def test_rows_of_zeros_get_one_warning():
    reading = read_text("Spółka,Rok,Aktywa razem,Zapasy\nA,2022,0,0\nA,2023,10,1\nB,2022,0,0")
    assert (values(reading, "total_assets"), codes(reading)) == ([0, 10, 0], ["zero_balance_sheet"])
