"""Costs made positive, statement by statement, without turning a tax benefit into a charge."""

import polars as pl

from forewarn.ingest.tables.findings import Findings
from forewarn.ingest.tables.vocabulary import AMOUNTS

COSTS = [name for name, item in AMOUNTS.items() if item.sign == "cost"]
# These can truly go the other way, so their own sign proves nothing.
_TWO_WAY = ("income_tax", "other_profit_charges", "other_operating_costs", "financial_costs")
# What comes before a cost, the cost, and what is left after it. Only the first of the former must be known.
_STEPS = [
    (["revenue"], "operating_costs", "profit_on_sales"),
    (["revenue"], "operating_costs", "operating_profit"),
    (["revenue"], "cost_of_sales", "gross_margin"),
    (["profit_on_sales", "other_operating_income"], "other_operating_costs", "operating_profit"),
    (["operating_profit", "financial_income"], "financial_costs", "profit_before_tax"),
    (["profit_before_tax"], "income_tax", "net_profit"),
]


def find_reversed(records: pl.DataFrame, is_plain: bool, findings: Findings) -> pl.DataFrame:
    """For each cost that some statement writes the other way round, whether each statement does."""
    costs = [name for name in COSTS if name in records.columns]
    lowest = records.select(pl.col(costs).min()).row(0, named=True) if costs else {}
    negative = [name for name, low in lowest.items() if low is not None and low < 0]
    if not negative and "income_tax" not in costs:
        return pl.DataFrame()
    shown = {name: verdict for name in costs if (verdict := _shown_by_arithmetic(name, records.columns)) is not None}
    one_way = [name for name in costs if name not in _TWO_WAY and name != "cash_flow_depreciation"]
    is_reversed = _convention(shown, one_way, costs, is_plain)

    def rule(name: str) -> pl.Expr:
        if name in _TWO_WAY:
            return shown[name].fill_null(is_reversed) if name in shown else is_reversed
        # Depreciation is often copied from the cash flow, positive among negative costs, or the other way round.
        is_habit = (pl.col(name) < 0).sum() > 4 * (pl.col(name) > 0).sum()
        return (pl.col(name) < 0) & (is_reversed if is_plain else is_reversed | is_habit)

    candidates = costs if negative else ["income_tax"]
    verdicts = (
        records.lazy()
        .select((rule(name) & (pl.col(name) != 0)).fill_null(False).alias(name) for name in candidates)
        .collect()
    )
    for name in negative if is_plain else ():
        if name not in _TWO_WAY and 2 * ((records[name] < 0) & ~verdicts[name]).sum() > records[name].count():
            findings.warn(
                "negative_costs", f"{name} is mostly negative and was kept so; the plain layout has costs positive"
            )
    return verdicts.select(column.name for column in verdicts if column.any())


def reverse(records: pl.DataFrame, verdicts: pl.DataFrame) -> pl.DataFrame:
    return records.with_columns(
        pl.when(column).then(-pl.col(column.name)).otherwise(column.name).alias(column.name) for column in verdicts
    )


def _shown_by_arithmetic(cost: str, columns: list[str]) -> pl.Expr | None:
    """True where adding the cost gives the next subtotal, false where subtracting it does, else null."""
    verdicts = []
    for before, name, after in _STEPS:
        if name == cost and {before[0], after} <= set(columns):
            step = pl.col(after) - pl.col(before[0])
            for income in set(before[1:]) & set(columns):
                step = step - pl.col(income).fill_null(0)
            # Operating profit is a few lines further on, so only a rough match can be asked of it.
            slack = pl.col(cost).abs() * (0.25 if (cost, after) == ("operating_costs", "operating_profit") else 0.01)
            verdicts.append(
                pl.when((step - pl.col(cost)).abs() < slack)
                .then(True)
                .when((step + pl.col(cost)).abs() < slack)
                .then(False)
            )
    return pl.coalesce(verdicts) if verdicts else None


def _convention(shown: dict[str, pl.Expr], one_way: list[str], costs: list[str], is_plain: bool) -> pl.Expr:
    main = [shown[name] for name in ("operating_costs", "cost_of_sales") if name in shown]
    minor = [shown[name] for name in _TWO_WAY if name in shown]
    total = pl.sum_horizontal(pl.lit(0.0), *one_way)
    by_size = pl.when(total != 0).then(total < 0)
    if is_plain:
        return pl.coalesce(*main, pl.when(total > 0).then(False), *minor, False)
    charges = pl.sum_horizontal(
        pl.lit(0.0), *(name for name in ("other_operating_costs", "financial_costs") if name in costs)
    )
    own = pl.coalesce(*main, by_size, *minor, pl.when(charges != 0).then(charges < 0))
    # A statement too bare to show its convention has that of the rest of its table.
    return pl.coalesce(own, own.mean() > 0.5, False)
