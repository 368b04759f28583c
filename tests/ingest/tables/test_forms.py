"""Items down, periods across."""

from datetime import datetime

import polars as pl
import pytest

from forewarn.ingest.reading import Rejection
from tests.ingest.tables.helpers import assert_last, codes, issue, periods, read_book, read_text, values

IFRS_BALANCE = """
    Skonsolidowane sprawozdanie z sytuacji finansowej
    (w tysiącach złotych)
    |Nota|Stan na|Stan na|Stan na
    ||31.12.2023|31.12.2022|31.12.2022
    |||(przekształcone)|(zatwierdzone)
    AKTYWA
    Aktywa trwałe
    Rzeczowe aktywa trwałe|12|500|441|440
    Należności z tytułu dostaw i usług oraz pozostałe należności|13.1|20|10|10
    Razem||520|451|450
    Aktywa obrotowe
    Zapasy|14|100|90|90
    Należności z tytułu dostaw i usług oraz pozostałe należności|13.2|200|180|180
    Środki pieniężne i ich ekwiwalenty||150|80|80
    ||450|350|350
    Aktywa przeznaczone do sprzedaży||30|-|-
    SUMA AKTYWÓW||1000|801|800
    PASYWA
    Kapitał własny
    Kapitał podstawowy||100|100|100
    Akcje własne||(10)|-|-
    Zyski zatrzymane||230|151|150
    Zysk netto||61|40|40
    Kapitał własny przypadający akcjonariuszom jednostki dominującej||381|291|290
    Udziały niekontrolujące||19|10|10
    Kapitał własny ogółem||400|301|300
    Zobowiązania długoterminowe
    Kredyty i pożyczki||220|190|190
    Rezerwy||30|10|10
    Zobowiązania długoterminowe razem||250|200|200
    Zobowiązania krótkoterminowe
    Kredyty i pożyczki||120|100|100
    Zobowiązania z tytułu dostaw i usług||200|170|170
    Rezerwy||20|20|20
    Rozliczenia międzyokresowe||10|10|10
    Zobowiązania krótkoterminowe razem||350|300|300
    Zobowiązania razem||600|500|500
    SUMA PASYWÓW||1000|801|800
"""
IFRS_INCOME = """
    Skonsolidowane sprawozdanie z całkowitych dochodów w tys. zł
    |Nota|Rok zakończony|
    ||31 grudnia 2023|31 grudnia 2022
    Działalność kontynuowana
    Przychody z umów z klientami|5|2000|1800
    Koszt własny sprzedaży|6|(1 500)|(1 400)
    Zysk brutto||500|400
    Koszty sprzedaży||(200)|(190)
    Koszty ogólnego zarządu||(180)|(170)
    Pozostałe przychody operacyjne||10|5
    Pozostałe koszty operacyjne||(20)|(5)
    Zysk z działalności operacyjnej||110|40
    Przychody finansowe||5|2
    Koszty finansowe||(35)|(12)
    Zysk przed opodatkowaniem||80|30
    Podatek dochodowy||(15)|12
    Zysk netto||65|42
    Przypadający na:
    Akcjonariuszy jednostki dominującej||61|40
    Udziały niekontrolujące||4|2
    Inne całkowite dochody||7|1
    Podatek dochodowy||(1)|0
    Zysk na akcję (w zł)||1,22|0,80
"""
IFRS_CASH_FLOW = """
    |2023|2022
    Przepływy środków pieniężnych z działalności operacyjnej
    Zysk przed opodatkowaniem|81|31
    Korekty o pozycje:
    Amortyzacja|55|50
    Koszty finansowe|33|11
    Zapasy|-10|-4
    Podatek dochodowy|-14|-3
    Środki pieniężne netto z działalności operacyjnej|145|85
    Kredyty i pożyczki|50|0
    Odsetki|-30|-10
    Środki pieniężne na koniec okresu|150|80
"""
IFRS_EQUITY = """
    Zestawienie zmian w kapitale własnym|2023|2022
    Kapitał własny na początek okresu|300|258
    Zysk netto|1|2
    Kapitał podstawowy|3|4
"""
IFRS_ITEMS = {
    "fixed_assets": 520,
    "current_assets": 450,
    "other_assets": 30,
    "total_assets": 1000,
    "inventories": 100,
    "short_term_receivables": 200,
    "equity": 400,
    "share_capital": 100,
    "long_term_liabilities": 250,
    "short_term_liabilities": 350,
    "short_term_loans": 120,
    "trade_payables": 200,
    "total_liabilities": 600,
    "cost_of_sales": 1500,
    "operating_costs": 1880,
    "profit_on_sales": 120,
    "financial_costs": 35,
    "profit_before_tax": 80,
    "income_tax": 15,
    "net_profit": 65,
    "cash_flow_depreciation": 55,
    "operating_cash_flow": 145,
}


@pytest.mark.parametrize("is_stacked", [False, True])
def test_a_listed_companys_workbook(is_stacked):
    parts = {"Bilans": IFRS_BALANCE, "RZiS": IFRS_INCOME, "Kapitały": IFRS_EQUITY, "CF": IFRS_CASH_FLOW}
    reading = read_book("".join(parts.values()) if is_stacked else parts)
    assert periods(reading) == ["2022-01-01 2022-12-31", "2023-01-01 2023-12-31"]
    assert_last(reading, **{name: amount * 1000 for name, amount in IFRS_ITEMS.items()})
    assert_last(reading, scope="consolidated", provisions=None, accruals=None, depreciation=None, interest_expense=None)
    assert values(reading, "total_assets")[0] == 800_000
    assert values(reading, "income_tax")[0] == -12_000
    assert reading.lines.filter(label="Koszty sprzedaży")["amount"].sort().to_list() == [190_000, 200_000]
    assert set(codes(reading)) <= {"unit_assumed", "unmatched_labels"}


def test_subtotals_printed_under_their_lines():
    reading = read_book("""
        USD in millions|FY2023
        Cash and cash equivalents|10
        Accounts receivable|20
        Total current assets|30
        Property, plant and equipment|70
        Total assets|100
        Borrowings|25
        Provisions|5
        Total non-current liabilities|30
        Borrowings|12
        Accounts payable|8
        Total current liabilities|20
        Total shareholders' equity|50
        Net sales|200
        Cost of goods sold|120
        Operating expenses|50
        Operating income|30
    """)
    assert_last(reading, currency="USD", tangible_assets=70e6, short_term_loans=12e6, provisions=None, equity=50e6)
    assert_last(reading, operating_costs=170e6, trade_receivables=20e6)


def test_assets_and_liabilities_side_by_side_with_relative_headings():
    reading = read_book("""
        ALFA sp. z o.o.
        NIP: 999-000-00-14
        BILANS sporządzony na dzień 31.12.2023
        Lp.|AKTYWA|Stan na koniec||Lp.|PASYWA|Stan na koniec|
        ||roku poprzedniego|roku bieżącego|||roku poprzedniego|roku bieżącego
        1|2|3|4|5|6|7|8
        A.|Aktywa trwałe|60|70|A.|Kapitał (fundusz) własny|40|45
        B.|Aktywa obrotowe|40|50|I.|Kapitał (fundusz) podstawowy|5|5
        I.|Zapasy||12|VI.|Zysk (strata) netto|3|5
        IV.|Rozliczenia międzyokresowe|1|2|B.|Zobowiązania i rezerwy na zobowiązania|60|75
        ||||III.|Zobowiązania krótkoterminowe|55|71
        ||||IV.|Rozliczenia międzyokresowe|5|4
        |Aktywa razem|100|120||Pasywa razem|100|120
    """)
    assert periods(reading) == ["2022-01-01 2022-12-31", "2023-01-01 2023-12-31"]
    assert_last(reading, company_id="9990000014", company_name="ALFA sp. z o.o.", equity=45, total_assets=120)
    assert_last(reading, short_term_prepayments=2, accruals=4, net_profit=None)
    assert values(reading, "inventories") == [0, 12]
    assert not reading.is_named_by_file


def test_statutory_lines_are_placed_by_their_parents():
    reading = read_text("""
        Symbol;Nazwa;2023
        B;Zobowiązania i rezerwy na zobowiązania;100
        B.I;Rezerwy na zobowiązania;3
        B.II;Zobowiązania długoterminowe;40
        B.II.1;Wobec jednostek powiązanych;15
        B.II.3;Wobec pozostałych jednostek;25
        B.II.3.a;kredyty i pożyczki;25
        B.III;Zobowiązania krótkoterminowe;
        B.III.1;Zobowiązania wobec jednostek powiązanych;7
        B.III.1.a;z tytułu dostaw i usług, o okresie wymagalności:;7
        B.III.3;Zobowiązania wobec pozostałych jednostek;43
        B.III.3.a;kredyty i pożyczki;13
        B.III.3.d;z tytułu dostaw i usług, o okresie wymagalności:;0
        -;do 12 miesięcy;30
        B.IV;Rozliczenia międzyokresowe;7
    """)
    assert_last(
        reading, short_term_liabilities=50, short_term_loans=13, trade_payables=37, related_party_liabilities=22
    )
    assert_last(reading, provisions=3, accruals=7)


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


def test_euro_columns_give_way_to_zloty_ones():
    text = "Wybrane dane|w tys. EUR||w tys. PLN|\n|2023|2022|2023|2022\nI. Przychody netto|22|21|100|90"
    reading = read_book(text)
    assert (values(reading, "revenue"), codes(reading)) == ([90_000, 100_000], ["other_currency"])
    assert_last(read_book(text, currency="EUR"), revenue=22_000, currency="EUR")


def test_share_columns_between_the_periods_are_passed_over():
    reading = read_book(
        "|2022||2023||2023/2022\n|kwota|%|kwota|%|\nAktywa razem|80|100|90|100|112\nZapasy|8|10|9|10|112"
    )
    assert (values(reading, "total_assets"), codes(reading, "rejected")) == ([80, 90], [])


def test_a_portals_page_pasted_into_a_sheet():
    reading = read_book("""
        |2022 (gru 22)|2023 (gru 23)|O4K (wrz 24)*
        Data publikacji|2023-03-20|2024-03-18|2024-11-14
        Przychody ze sprzedaży|8 410|10 327 r/r +22.79%~branża +3.10%|11 000
        Zysk netto|2002|2003|2004
    """)
    assert periods(reading)[1:] == ["2023-01-01 2023-12-31", "2023-10-01 2024-09-30"]
    assert (values(reading, "revenue"), values(reading, "net_profit")) == ([8410, 10327, 11000], [2002, 2003, 2004])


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


def test_amounts_that_look_like_years_start_no_new_table():
    reading = read_book("|2022|2023\nZapasy|2010|2011\nInne|2019|2020\nAktywa razem|5000|6000")
    assert (values(reading, "total_assets"), values(reading, "inventories")) == ([5000, 6000], [2010, 2011])


def test_quarter_end_dates_need_a_length():
    text = "|31.03.2023|30.06.2023|30.09.2023\nPrzychody|1|2|3"
    assert "--year-to-date" in read_book(text).issues["message"][0]
    assert codes(read_book(text)) == ["bad_period"] * 3
    assert periods(read_book(text, months=3))[-1] == "2023-07-01 2023-09-30"
    assert periods(read_book(text, year_to_date=True))[-1] == "2023-01-01 2023-09-30"


def test_an_interim_date_beside_year_ends_runs_from_january_with_a_warning():
    reading = read_book("|31.12.2022|30.09.2023\nPrzychody|12|9")
    assert (periods(reading)[-1], codes(reading)) == ("2023-01-01 2023-09-30", ["period_length_assumed"])


def test_a_sheet_for_each_company():
    reading = read_book(
        {"Alfa Bilans": "|2023\nAktywa razem|1", "Alfa RZiS": "|2023\nPrzychody|2", "Beta": "|2023\nAktywa razem|3"}
    )
    assert values(reading, "company_id") == ["Alfa", "Beta"]
    assert (values(reading, "total_assets"), values(reading, "revenue")) == ([1, 3], [2, None])


def test_a_sheet_for_each_year_or_scope_is_one_company():
    by_year = read_book({"2022": "Pozycja|Kwota\nAktywa razem|1", "2023": "Pozycja|Kwota\nAktywa razem|2"})
    assert (values(by_year, "company_id"), values(by_year, "total_assets")) == (["firm", "firm"], [1, 2])
    by_scope = read_book({"Bilans": "|2023\nAktywa razem|1", "Bilans skonsolidowany": "|2023\nAktywa razem|2"})
    assert values(by_scope, "scope") == ["consolidated", "standalone"]


def test_companies_stacked_under_their_names():
    reading = read_book("|2023\nAlfa S.A.\nAktywa razem|1\nBeta sp. z o.o.\nAktywa razem|2")
    assert dict(reading.statements.select("company_id", "total_assets").rows()) == {
        "Alfa S.A.": 1,
        "Beta sp. z o.o.": 2,
    }


def test_two_unnamed_statements_under_one_header_are_refused():
    block = "Aktywa razem|{0}\nKapitał własny|{0}\nPrzychody|{0}\n"
    reading = read_book("|2023\n" + block.format(1) + block.format(2))
    assert (reading.statements.height, codes(reading, "rejected")) == (0, ["duplicate_disagrees"])


def test_notes_and_summaries_give_way_to_the_statements():
    reading = read_book({
        "Wybrane dane": "w mln zł|2023\nPrzychody|1,2\nZatrudnienie|40",
        "RZiS": "w tys. zł|2023\nPrzychody|1234",
        "Segmenty": "w tys. zł|2023\nPrzychody|700\nAmortyzacja|9",
    })  # fmt: skip
    assert_last(reading, revenue=1_234_000, employees=40, depreciation=None)


def test_a_bad_cell_rejects_its_column_only():
    reading = read_book("|2022|2023\nAktywa razem|10|ok. 12\nWartość firmy|?!|1")
    rejected = issue(reading, "bad_amount")
    assert (rejected["place"], values(reading, "total_assets")) == ("sheet 'Arkusz1', cell C2", [10])
    assert "'ok. 12' is not a number" in rejected["message"]


def test_errors_and_unsaved_formulas_are_not_zero():
    reading = read_book("|2022|2023\nZapasy|#DIV/0!|=B4*2\nŚrodki pieniężne|b/d|\nAktywa razem|10|12")
    assert (values(reading, "inventories"), values(reading, "cash")) == ([None, None], [None, 0])
    assert codes(reading) == ["error_cells"]


def test_a_section_left_empty_is_unknown():
    reading = read_book("|2022|2023\nAktywa razem|10|12\nZapasy||\nPrzychody||7\nKoszty finansowe||")
    assert (values(reading, "financial_costs"), values(reading, "inventories")) == ([None, 0], [0, 0])


def test_headings_without_totals_are_summed_only_where_they_tie():
    text = "|2023\nAktywa trwałe\nBudynki|60\nAktywa obrotowe\nZapasy|30\nInne|10\nAktywa razem|{}"
    assert_last(read_book(text.format(100)), fixed_assets=60, current_assets=40)
    assert_last(read_book(text.format(90)), fixed_assets=None, current_assets=None)


def test_a_loss_on_a_line_of_its_own_is_negative():
    reading = read_book("|2022|2023\nPrzychody|9|8\nZysk netto|2|\nStrata netto||3")
    assert values(reading, "net_profit") == [2, -3]


def test_a_cash_flow_alone_gives_no_income_or_balance_item():
    reading = read_book(
        "|2023\nZysk netto|5\nAmortyzacja|2\nZmiana stanu zapasów|1\nPodatek dochodowy|1\nPrzepływy operacyjne|7"
    )
    assert_last(reading, net_profit=None, income_tax=None, cash_flow_depreciation=2, operating_cash_flow=7)


def test_minorities_beside_equity_are_added_to_it():
    reading = read_book("""
        |2023
        Aktywa razem|100
        A. Kapitał własny|50
        B. Kapitały mniejszości|10
        C. Zobowiązania i rezerwy na zobowiązania|40
    """)
    assert_last(reading, equity=60)


def test_a_micro_entitys_profit_before_tax_is_derived():
    reading = read_book("""
        |2023
        A. Przychody podstawowej działalności operacyjnej i zrównane z nimi, w tym zmiana stanu produktów|100
        B. Koszty podstawowej działalności operacyjnej:|80
        E. Podatek dochodowy|3
        F. Zysk/strata netto (A-B+C-D-E)|15
    """)
    assert_last(reading, profit_on_sales=20, profit_before_tax=18, operating_profit=None)


def test_a_near_match_is_suggested_and_the_mapping_settles_it():
    text = "|2023\nAktywa razem|9\nKapitał włany|4\nObrót|7"
    reading = read_book(text)
    assert "'Kapitał włany' (did you mean equity?)" in issue(reading, "unmatched_labels")["message"]
    assert_last(reading, equity=None)
    mapped = read_book(text, mapping={"kapital wlany": "equity", "Obrót": "revenue", "Aktywa razem": "ignore"})
    assert_last(mapped, equity=4, revenue=7, total_assets=None)


def test_an_unquoted_separator_in_a_label_is_refused():
    reading = read_text("item,2022,2023\nAktywa razem,1,2\nZapasy, w tym,3,4\nPrzychody,5,6")
    assert (reading.statements.height, issue(reading, "bad_row")["place"]) == (0, "row 3")


def test_a_form_without_periods_says_what_it_lacks():
    with pytest.raises(Rejection, match="year or a date"):
        read_book("Aktywa razem|1\nZapasy|2")


def test_a_line_has_one_name_on_every_years_sheet():
    form = "|{}\nAktywa trwałe|5\nWartość firmy|2\nAktywa razem|5"
    lines = read_book({"2022": form.format(2022), "2023": form.format(2023)}).lines
    assert lines.group_by("line").agg(pl.len())["len"].to_list() == [2, 2, 2]
