"""The figures that a published audit analysis prints for 2006 to 2008, from the plain table and from its sheets."""

import openpyxl
import pytest

import forewarn
from tests.support import WORKED

SHEETS = WORKED.parent / "sheets" / "statutory.xlsx"
both_sources = pytest.mark.parametrize("company", ["AUDIT", "statutory"])


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    warehouse = tmp_path_factory.mktemp("printed")
    (warehouse / "inflation.csv").write_text("year,percent\n2007,1.0\n2008,2.5\n")
    forewarn.run([WORKED / "statements.csv", SHEETS], warehouse=warehouse)
    with forewarn.connect(warehouse) as connection:
        yield connection


def yearly(db, company, view, expression, condition="true"):
    query = f"select {expression} from {view} where company_id = ? and {condition} order by period_end"
    return [value for (value,) in db.execute(query, [company]).fetchall()]


def printed(*figures):
    return [None if figure is None else pytest.approx(figure, abs=0.00501) for figure in figures]


def printed_dynamics():
    """The sheets keep the printed changes and indices beside the amounts, which identify a line."""
    workbook = openpyxl.load_workbook(SHEETS)
    rows = [row[2:9] for row in workbook["Bilans"].values] + [(*row[1:7], None) for row in workbook["RZiS"].values]
    numeric = [row for row in rows if isinstance(row[3], int | float) and any(row[:3])]
    return {tuple(amount or 0 for amount in row[:3]): row[3:] for row in numeric}


@both_sources
def test_every_printed_change_and_index(db, company):
    query = """
        select
            list(amount order by period_end),
            list(change order by period_end),
            list(change_index order by period_end)
        from structure_and_dynamics where company_id = ? group by section, line
    """
    ours = {
        tuple(amounts): (changes[1:], indices[1:])
        for amounts, changes, indices in db.execute(query, [company]).fetchall()
    }
    shared = {amounts: row for amounts, row in printed_dynamics().items() if amounts in ours}
    assert len(shared) >= (24 if company == "AUDIT" else len(printed_dynamics()))
    for amounts, row in shared.items():
        changes, indices = ours[amounts]
        # The source prints no change where a line falls to a blank cell.
        assert changes == printed(row[0], -10_722 if amounts == (36_748.72, 10_722, 0) else row[1])
        for base, index, expected in zip(amounts, indices, row[2:], strict=False):
            if base <= 0:
                assert index is None
            elif expected is not None:
                assert [index] == printed(expected)


@both_sources
@pytest.mark.parametrize(
    ("item", "shares"),
    [
        ("fixed_assets", (93.01, 95.09, 96.42)),
        ("tangible_assets", (66.01, 68.18, 69.29)),
        ("current_assets", (6.99, 4.91, 3.58)),
        ("short_term_receivables", (5.42, 3.51, 2.55)),
        ("cash", (1.56, 1.34, 0.85)),
        ("short_term_prepayments", (0.01, 0.05, 0.18)),
        ("total_assets", (100, 100, 100)),
    ],
)
def test_shares_of_assets(db, company, item, shares):
    assert yearly(db, company, "structure_and_dynamics", "100 * share", f"item = '{item}'") == printed(*shares)


def test_a_line_that_is_no_item_has_its_share(db):
    shares = yearly(db, "statutory", "structure_and_dynamics", "100 * share", "label like '%budynki%'")
    assert shares == printed(54.81, 56.50, 57.18)


@both_sources
@pytest.mark.parametrize(
    ("item", "shares"),
    [
        ("depreciation", (0.23, 0.52, 0.24)),
        ("materials_and_energy", (61.05, 58.93, 58.24)),
        ("external_services", (8.18, 8.37, 9.30)),
        ("taxes_and_fees", (3.25, 3.99, 3.85)),
        ("wages", (13.01, 13.60, 13.20)),
        ("social_security", (1.46, 1.32, 1.43)),
        ("other_costs_by_nature", (12.83, 13.26, 13.74)),
        ("cost_of_goods_resold", (0, 0, 0)),
    ],
)
def test_costs_by_nature(db, company, item, shares):
    assert yearly(db, company, "cost_structure", "100 * share", f"item = '{item}'") == printed(*shares)


@both_sources
@pytest.mark.parametrize(
    ("item", "amounts", "changes", "indices"),
    [
        ("revenue", (1_469_535.53, 1_405_544.80, 1_445_006.70), (-63_990.73, 39_461.90), (95.65, 102.81)),
        ("operating_costs", (1_471_738.14, 1_408_599.72, 1_465_708.94), (-63_138.42, 57_109.22), (95.71, 104.05)),
        ("wages", (191_520.92, 191_565.69, 193_507.34), (44.78, 1_941.65), (100.02, 101.01)),
        ("profit_on_sales", (-2_202.61, -3_054.92, -20_702.24), (-852.31, -17_647.32), (None, None)),
        ("net_profit", (18_607.20, 11_432.52, 62_844.93), (-7_174.68, 51_412.41), (61.44, 549.70)),
    ],
)
def test_constant_prices(db, company, item, amounts, changes, indices):
    line = f"item = '{item}'"
    assert yearly(db, company, "constant_prices", "amount", line) == printed(*amounts)
    assert yearly(db, company, "constant_prices", "change", line) == printed(None, *changes)
    assert yearly(db, company, "constant_prices", "change_index", line) == printed(None, *indices)


RATIOS = {
    # For 2006 the source takes 14 381.75 as the net profit here; these three are from 17 973.63.
    "return_on_assets": (0.17, 0.11, 0.66),
    "return_on_equity": (0.25, 0.16, 0.89),
    "net_margin": (1.27, 0.81, 4.35),
    "sales_margin": (-0.15, -0.22, -1.43),
    # The source's ratio table adds accruals to short-term liabilities; these are its numerators without them.
    "current_ratio": (3.181, 8.048, 7.673),
    "strict_quick_ratio": (726_235.05 / 228_489.59, 480_448.07 / 60_321.63, 326_048.83 / 44_745.73),
    "cash_ratio": (162_366.04 / 228_489.59, 132_682.62 / 60_321.63, 81_808.91 / 44_745.73),
    "receivable_days": (0, 0, 0),
    "receivables_turnover": (None, None, None),
    "inventory_days": (0, 0, 0),
    "inventory_turnover": (None, None, None),
    "debt_ratio": (30.87, 27.97, 26.58),
    "long_term_debt_to_equity": (41.48, 38.02, 35.61),
    "interest_cover": (None, None, 83.50),
    "fixed_assets_cover": (74.32, 75.68, 76.06),
    "own_capital_share": (69.12, 71.97, 73.33),
    "stable_funding_share": (97.80, 99.33, 99.44),
    "cash_surplus_to_liabilities": (0.66, 0.66, 2.60),
    "working_capital": (498_333.46, 425_141.51, 298_581.23),
    "provisions_share": (0, 0, 0),
    "net_book_value": (7_192_029.81, 7_120_354.41, 7_025_873.17),
    "effective_tax_rate": (0, 32.73, 8.32),
}
# The sheets have neither trade payables nor a headcount.
RATIOS_OF_THE_TABLE = {
    "payable_days": (31.89, 13.71, 9.19),
    "cash_cycle_days": (-31.89, -13.71, -9.19),
    "trade_capital_days": (-31.93, -13.74, -9.33),
    "wages_per_employee": (None, None, 1_307.48),
    "revenue_per_employee": (None, None, 9_763.56),
    "profit_per_employee": (None, None, 424.63),
}


@both_sources
@pytest.mark.parametrize("ratio", RATIOS | RATIOS_OF_THE_TABLE)
def test_key_ratios(db, company, ratio):
    expected = (RATIOS | RATIOS_OF_THE_TABLE if company == "AUDIT" else RATIOS).get(ratio, [None] * 3)
    shown = "value * if(unit = 'fraction', 100, 1)"
    assert yearly(db, company, "key_ratios", shown, f"ratio = '{ratio}'") == printed(*expected)


@both_sources
def test_a_division_by_zero_is_a_null_with_a_reason(db, company):
    reasons = yearly(db, company, "key_ratios", "reason", "ratio = 'inventory_turnover'")
    assert reasons == ["inventories is zero or negative"] * 3


@both_sources
def test_wilcox_liquidation_value(db, company):
    values = yearly(db, company, "liquidation_values", "liquidation_value")
    assert values == printed(2_184_245.48, 2_315_147.69, 2_333_806.25)


def test_working_capital_surplus(db):
    view = "working_capital_surplus"
    assert yearly(db, "AUDIT", view, "working_capital") == printed(498_333.46, 425_141.51, 298_581.23)
    # The printed demand is up to 1.5% off the printed lines.
    assert yearly(db, "AUDIT", view, "demand") == pytest.approx([-124_003.19, -51_498.45, -36_397.38], rel=0.015)
    assert yearly(db, "AUDIT", view, "surplus") == pytest.approx([622_336.65, 476_639.96, 334_978.61], rel=0.002)
    assert yearly(db, "AUDIT", view, "change_size || ' ' || direction") == [None, "material worse", "material worse"]


@pytest.mark.parametrize(
    ("measure", "values", "indices"),
    [
        ("M/R", (None, None, 44_858.92), (None, None)),
        ("P/M", (0.21, 0.20, 0.22), (0.98, 1.07)),
        ("P/W", (7.67, 7.34, 7.47), (0.96, 1.02)),
        # The printed 0.80 and 0.79 for 2007 rest on the wrong net profit of 2006.
        ("Z/P", (0.01, 0.01, 0.04), (0.80 * 14_381.75 / 17_973.63, 5.35)),
        ("Z/M", (0, 0, 0.01), (0.79 * 14_381.75 / 17_973.63, 5.72)),
    ],
)
def test_pattern_measures(db, measure, values, indices):
    assert yearly(db, "AUDIT", "pattern_indices", "value", f"measure = '{measure}'") == printed(*values)
    for company in ("AUDIT", "statutory"):
        found = yearly(db, company, "pattern_indices", "growth_index", f"measure = '{measure}'")
        assert found == printed(None, *indices)


@both_sources
def test_without_a_headcount_only_one_link_is_judged(db, company):
    link = "chain = 'assets' and lower_measure = 'Z/P'"
    assert yearly(db, company, "pattern_links", "is_holding", link) == [None, False, True]
    assert yearly(db, company, "pattern_grades", "(links_judged, grade)", "chain = 'wages'") == [
        (0, None),
        (1, None),
        (1, None),
    ]


@both_sources
def test_profit_deviation(db, company):
    expected = {
        "revenue": 0,
        "depreciation": 4_079.40,
        "materials_and_energy": -143.79,
        "external_services": -15_167.41,
        "taxes_and_fees": 57_803.10 - 56_408.88,  # the source repeats 2007's amount in 2008
        "wages": 3_436.73,
        "social_security": -1_842.26,
        "other_costs_by_nature": -9_318.44,
        "other_operating_income": -66_238.37,
        "financial_income": -3_232.70,
        "financial_costs": -830.89,
        "income_tax": 12.80,
        "net_profit": -51_091.43,
    }
    found = dict(yearly(db, company, "profit_deviation", "(item, deviation)", "year(period_end) = 2008"))
    assert [found[item] for item in expected] == printed(*expected.values())
