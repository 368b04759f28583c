"""Items that a table leaves out, worked out from the parts that it has."""

import re

import polars as pl

from forewarn.dictionary.items import PARTS, items_of

# Tried in order, and only where the item is still unknown. "?" marks a part that counts as 0 when unknown.
_SUMS = [
    ("revenue", "profit_on_sales + operating_costs"),
    ("revenue", "gross_margin + cost_of_sales"),
    ("revenue", "product_sales + goods_sales + service_sales? + change_in_products? + own_work?"),
    ("revenue", "statutory_income + business_income"),
    ("cost_of_sales", "revenue - gross_margin"),
    ("cost_of_sales", "cost_of_products_sold + cost_of_goods_resold + cost_of_services_sold?"),
    ("overheads", "selling_costs + administrative_costs"),
    ("operating_costs", "revenue - profit_on_sales"),
    ("operating_costs", "cost_of_sales + overheads + research_costs?"),
    ("operating_costs", "statutory_costs + business_costs + administrative_costs"),
    (
        "operating_costs",
        "depreciation + materials_and_energy + external_services + taxes_and_fees + wages + social_security"
        " + other_costs_by_nature + cost_of_goods_resold",
    ),
    ("profit_on_sales", "revenue - operating_costs"),
    ("operating_profit", "profit_on_sales + other_operating_income - other_operating_costs"),
    ("net_profit", "continuing_profit + discontinued_profit?"),
    ("net_profit", "parent_profit + non_controlling_profit"),
    ("profit_before_tax", "profit_on_business + extraordinary_result"),
    ("profit_before_tax", "net_profit + income_tax + other_profit_charges? - discontinued_profit?"),
    ("profit_before_tax", "operating_profit + financial_income - financial_costs + extraordinary_result?"),
    ("net_profit", "profit_before_tax - income_tax - other_profit_charges? + discontinued_profit?"),
    ("short_term_receivables", "trade_receivables + other_receivables"),
    ("current_assets", "inventories + short_term_receivables + short_term_investments + short_term_prepayments"),
    ("total_assets", "total_equity_and_liabilities"),
    ("total_assets", "fixed_assets + current_assets + other_assets? + unpaid_capital? + own_shares?"),
    ("liabilities_and_provisions", "provisions + long_term_liabilities + short_term_liabilities + accruals"),
]
# Amounts that cannot all be 0 while any of the others is not.
_NOT_ALL_ZERO = [
    (["total_assets"], ["fixed_assets", "current_assets", "total_equity_and_liabilities"]),
    (["fixed_assets", "current_assets"], ["total_assets"]),
    (["equity"], ["parent_equity"]),
    (["total_liabilities"], ["long_term_liabilities", "short_term_liabilities"]),
    (["liabilities_and_provisions"], ["long_term_liabilities", "short_term_liabilities"]),
    (["long_term_liabilities", "short_term_liabilities"], ["total_liabilities"]),
]
_INCOME = [name for name in items_of("income_statement") if name != "depreciation"]


class _Worksheet:
    """Records, and the derivations that changed any of them."""

    def __init__(self, records: pl.DataFrame) -> None:
        self.records = records
        self.derivations: dict[str, list[str]] = {}

    def has(self, *names: str) -> bool:
        return all(name in self.records.columns for name in names)

    def get(self, name: str) -> pl.Expr:
        return pl.col(name) if self.has(name) else pl.lit(None, pl.Float64)

    def zero(self, name: str) -> pl.Expr:
        return self.get(name).fill_null(0)

    def set(self, name: str, where: pl.Expr, value: pl.Expr, how: str) -> None:
        if self.records.select(where.any()).item():
            self.records = self.records.with_columns(pl.when(where).then(value).otherwise(self.get(name)).alias(name))
            self.derivations.setdefault(name, []).append(how)

    def fill(self, name: str, value: pl.Expr, how: str) -> None:
        self.set(name, self.get(name).is_null() & value.is_not_null(), value.round(2), how)

    def fill_by(self, name: str, formula: str) -> None:
        terms = re.findall(r"([-+]?) ?(\w+)(\??)", formula)
        if not self.has(*(part for _, part, optional in terms if not optional)):
            return
        terms = [term for term in terms if self.has(term[1])]
        parts = [
            (self.zero if optional else self.get)(part) * (-1 if sign == "-" else 1) for sign, part, optional in terms
        ]
        self.fill(name, sum(parts[1:], parts[0]), " ".join(f"{sign} {part}" for sign, part, _ in terms).strip())


def derive(records: pl.DataFrame) -> tuple[pl.DataFrame, dict[str, list[str]]]:
    """The records without their parts, and how each item that changed was worked out."""
    sheet = _Worksheet(records)
    _drop_false_zeros(sheet)
    _mend_total_liabilities(sheet)
    _mend_gross_profit(sheet)
    _drop_what_debts_include(sheet)
    _drop_research_within_overheads(sheet)
    for name, formula in _SUMS:
        sheet.fill_by(name, formula)
    _add_operating_expenses(sheet)
    _add_minorities(sheet)
    _fall_back_on_other_profits(sheet)
    _add_other_assets(sheet)
    return sheet.records.drop(PARTS, strict=False), sheet.derivations


def move_lone_depreciation(records: pl.DataFrame) -> pl.DataFrame:
    """Depreciation with no income statement around it must not displace another source's income statement."""
    if "depreciation" not in records.columns:
        return records
    others = [name for name in _INCOME if name in records.columns]
    if any(records[name].null_count() == 0 for name in others):
        return records
    is_lone = pl.all_horizontal(pl.col("depreciation").is_not_null(), *(pl.col(name).is_null() for name in others))
    if not records.select(is_lone.any()).item():
        return records
    moved = records.with_columns(
        depreciation=pl.when(~is_lone).then("depreciation"),
        cash_flow_depreciation=_Worksheet(records)
        .get("cash_flow_depreciation")
        .fill_null(pl.when(is_lone).then("depreciation")),
    )
    return moved if moved["depreciation"].count() else moved.drop("depreciation")


def _ties(amount: pl.Expr, total: pl.Expr, part: pl.Expr) -> pl.Expr:
    """Whether the amount is the total, to well within the size of the part in question."""
    return (amount - total).abs() < part.abs() / 20


def _drop_false_zeros(sheet: _Worksheet) -> None:
    """Exports fill with 0 the lines that a company's statement lacks, such as a bank's current assets."""
    for names, others in _NOT_ALL_ZERO:
        if sheet.has(*names) and any(map(sheet.has, others)):
            is_denied = pl.any_horizontal(sheet.zero(other) != 0 for other in others)
            is_false = sheet.records.select(pl.all_horizontal(pl.col(names) == 0) & is_denied).to_series()
            for name in names:
                sheet.set(name, pl.lit(is_false), pl.lit(None), "left out where other lines deny its 0")


def _drop_research_within_overheads(sheet: _Worksheet) -> None:
    """Research is a cost of its own in some statements, and an "of which" in others; operating profit tells."""
    if sheet.has("research_costs"):
        overheads = sheet.get("overheads").fill_null(sheet.get("selling_costs") + sheet.get("administrative_costs"))
        left = sheet.get("revenue") - sheet.get("cost_of_sales") - overheads + _other_operations(sheet)
        research = pl.col("research_costs")
        is_own = ((left - research - sheet.get("operating_profit")).abs() < research / 2).fill_null(False)
        sheet.records = sheet.records.with_columns(pl.when(is_own).then(research))


def _other_operations(sheet: _Worksheet) -> pl.Expr:
    return sheet.zero("other_operating_income") - sheet.zero("other_operating_costs")


def _mend_total_liabilities(sheet: _Worksheet) -> None:
    """ "Total liabilities" is a common translation of "Pasywa razem"."""
    if sheet.has("total_liabilities", "total_assets", "equity"):
        is_grand_total = _ties(pl.col("total_liabilities"), pl.col("total_assets"), pl.col("equity"))
        sheet.set("total_liabilities", is_grand_total, pl.lit(None), "left out where it includes equity")


def _mend_gross_profit(sheet: _Worksheet) -> None:
    """ "Zysk brutto" and "gross profit" are taken for each other's translation, and only arithmetic shows it."""
    if sheet.has("profit_before_tax", "revenue", "cost_of_sales", "operating_profit"):
        margin, stated = pl.col("revenue") - pl.col("cost_of_sales"), pl.col("profit_before_tax")
        is_taxed = _ties(stated, sheet.get("net_profit") + sheet.zero("income_tax"), stated).fill_null(False)
        is_margin = ((stated - margin).abs() < 0.005) & (stated > 1.05 * pl.col("operating_profit").abs()) & ~is_taxed
        sheet.set("profit_before_tax", is_margin, pl.lit(None), "left out where it is the gross margin")
    if sheet.has("gross_margin", "net_profit", "income_tax") and not sheet.has("profit_before_tax"):
        is_taxed = _ties(pl.col("gross_margin") - pl.col("income_tax"), pl.col("net_profit"), pl.col("income_tax"))
        sheet.records = sheet.records.with_columns(pl.when(~is_taxed.fill_null(False)).then("gross_margin"))


def _add_operating_expenses(sheet: _Worksheet) -> None:
    """ "Operating expenses" are all costs in some tables, and those besides the cost of sales in others."""
    if not sheet.has("operating_expenses"):
        return
    expenses, sold = pl.col("operating_expenses"), sheet.zero("cost_of_sales")
    costs = sheet.get("revenue") - pl.coalesce(sheet.get("operating_profit"), sheet.get("profit_before_tax"))
    is_whole = (costs - expenses).abs() < pl.when(sold > 0).then(sold).otherwise(expenses) / 4
    if sheet.has("other_operating_costs"):
        other = pl.col("other_operating_costs")
        has_other = _ties(expenses, costs + sheet.zero("other_operating_income"), other)
        sheet.fill(
            "operating_costs", pl.when(has_other).then(expenses - other), "operating_expenses - other_operating_costs"
        )
    sheet.fill("operating_costs", pl.when(is_whole).then(expenses), "operating_expenses")
    is_rest = (sold > 0) & ((costs - expenses - sold).abs() < sold / 4)
    sheet.fill("operating_costs", pl.when(is_rest).then(expenses + sold), "cost_of_sales + operating_expenses")
    sheet.fill_by("profit_on_sales", "revenue - operating_costs")


def _debts(sheet: _Worksheet) -> pl.Expr:
    parts = sheet.get("long_term_liabilities") + sheet.get("short_term_liabilities")
    return pl.coalesce(sheet.get("liabilities_and_provisions"), sheet.get("total_liabilities"), parts)


def _add_minorities(sheet: _Worksheet) -> None:
    """The Accounting Act's group balance sheet shows minorities beside equity, not in it."""
    if sheet.has("equity", "non_controlling_interests"):
        minorities = pl.col("non_controlling_interests")
        whole = pl.col("equity") + minorities
        is_outside = _ties(whole + _debts(sheet), sheet.get("total_assets"), minorities)
        # That form may have negative goodwill beside them too.
        is_outside |= (minorities > 0) & (whole + sheet.get("liabilities_and_provisions") < sheet.get("total_assets"))
        sheet.set("equity", is_outside, whole, "non_controlling_interests added, as they stand outside it")
    sheet.fill_by("equity", "parent_equity + non_controlling_interests?")


def _fall_back_on_other_profits(sheet: _Worksheet) -> None:
    if sheet.has("parent_profit"):
        has_no_minorities = sheet.zero("non_controlling_interests") == 0
        sheet.fill("net_profit", pl.when(has_no_minorities).then("parent_profit"), "parent_profit")
    if sheet.has("net_profit_in_equity", "revenue"):
        sheet.fill(
            "net_profit", pl.when(pl.col("revenue").is_not_null()).then("net_profit_in_equity"), "net_profit_in_equity"
        )


def _add_other_assets(sheet: _Worksheet) -> None:
    parts = [name for name in ("unpaid_capital", "own_shares", "assets_held_for_sale") if sheet.has(name)]
    gap = sheet.get("total_assets") - sheet.get("fixed_assets") - sheet.get("current_assets")
    # Assets held for sale stand inside current assets as often as beside them; the total tells which.
    for chosen in (parts, [name for name in parts if name != "assets_held_for_sale"]):
        if chosen:
            # Own shares are negative where they are deducted from equity, and then no asset.
            amount = pl.sum_horizontal(pl.col(chosen).clip(0))
            is_stated = pl.any_horizontal(pl.col(chosen) >= 0)
            is_outside = (amount == 0) | ((amount - gap).abs() < gap.abs())
            sheet.fill("other_assets", pl.when(is_stated & is_outside).then(amount), " + ".join(chosen))


def _drop_what_debts_include(sheet: _Worksheet) -> None:
    """Under IFRS provisions and accruals are part of long- and short-term liabilities, and would count twice."""
    equity = sheet.get("equity").fill_null(sheet.get("parent_equity") + sheet.zero("non_controlling_interests"))
    rest = equity + sheet.get("long_term_liabilities") + sheet.get("short_term_liabilities")
    for name in ("provisions", "accruals"):
        if sheet.has(name):
            is_inside = _ties(rest, sheet.get("total_assets"), pl.col(name))
            sheet.set(name, is_inside, pl.lit(None), "left out where liabilities already include it")
