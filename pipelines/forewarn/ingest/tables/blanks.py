"""What a blank in a form means: zero, the sum of the lines under it, or unknown."""

import re

from forewarn.ingest.tables.groups import BALANCE_GROUPS, GROUPS
from forewarn.ingest.tables.outline import Line, children
from forewarn.ingest.tables.vocabulary import AMOUNTS
from forewarn.ingest.tables.wording import fold

# Left blank, these were not worked out; they are hardly ever nothing.
_NEVER_ZERO = {
    *("total_assets", "total_equity_and_liabilities", "equity", "parent_equity"),
    *("total_liabilities", "liabilities_and_provisions", "operating_costs", "operating_expenses"),
    *("gross_margin", "profit_on_sales", "operating_profit", "profit_on_business", "profit_before_tax"),
    *("net_profit", "continuing_profit", "parent_profit", "net_profit_in_equity", "operating_cash_flow"),
    *("employees", "market_value_of_equity"),
}
_ASSET_GROUPS = ("fixed_assets", "current_assets")
_ASSETS = ("total_assets", *_ASSET_GROUPS, "unpaid_capital", "own_shares", "assets_held_for_sale", "other_assets")
_PART_OF_LINE_ABOVE = re.compile(
    r"(?:czesc |podatek (?:dochodowy )?)?(?:biezac|odroczon)|current tax|deferred|materialy$|towary$"
)


def fill_blanks(lines: list[Line], column: int, unknown: set[Line]) -> None:
    """Settle one period's blanks in place. `unknown` has the lines whose cell says "n/a" or shows an error."""
    filled = {_side(line) for line in lines if line.amounts[column] and line.name}
    filled |= {line.section for line in lines if line.amounts[column] == 0 and line.section == "income_statement"}
    # A column that lacks every total that the others have is a few stray figures, and not a statement.
    totals = [line for line in lines if line.name in _NEVER_ZERO and line.section != "other" and any(line.amounts)]
    stray = {line.section for line in totals} - {line.section for line in totals if line.amounts[column] is not None}
    stray = {section for section in stray if _is_sparse(lines, section, column)}
    open_totals = []
    for index in reversed(range(len(lines))):
        line = lines[index]
        if _side(line) not in filled and line.section != "other":
            line.amounts[column] = None if line.name else line.amounts[column]
        elif line not in unknown and line.section not in stray and not line.amounts[column]:
            parts = [child.amounts[column] for child in children(lines, index)]
            if any(parts) and _is_a_sum(line):
                line.amounts[column] = None if None in parts else round(sum(filter(None, parts)), 6)
                line.is_summed_from_children = True
            elif line.amounts[column] is None and line.name in GROUPS and any(_members(lines, line, column)):
                open_totals.append(line)
            elif line.amounts[column] is None and line.name not in _NEVER_ZERO and not _is_heading(lines, index):
                line.amounts[column] = 0.0
    _sum_if_they_tie(lines, open_totals, column)


def _is_sparse(lines: list[Line], section: str | None, column: int) -> bool:
    counts = [
        sum(map(bool, amounts))
        for amounts in zip(*(line.amounts for line in lines if line.section == section), strict=True)
    ]
    return 3 * counts[column] < max(counts)


def _side(line: Line) -> str | None:
    """The part of the statements that is filled in, or left empty, as a whole."""
    if line.section != "balance_sheet":
        return line.section
    group = (AMOUNTS[line.name].group or line.name) if line.name else line.group
    return "assets" if group in _ASSETS else "equity_and_liabilities"


def _is_a_sum(line: Line) -> bool:
    is_difference = re.search(r"zysk|wynik|profit|result", fold(line.label)) and line.section == "income_statement"
    return (
        line.section in ("balance_sheet", "income_statement")
        and not is_difference
        and line.name not in ("total_assets", "total_equity_and_liabilities")
    )


def _members(lines: list[Line], total: Line, column: int) -> list[float]:
    if total.name == "liabilities_and_provisions":
        return [1.0]
    return [line.amounts[column] or 0 for line in lines if line.group == total.name]


def _is_heading(lines: list[Line], index: int) -> bool:
    line, following = lines[index], lines[index + 1 : index + 2]
    if not line.is_blank or line.depth is not None:
        return False
    if line.name is None:
        return line.reason is not None or line.group is None
    return any(
        not below.is_blank
        and below.name is None
        and (line.label.endswith(":") or below.label[:1].islower() or _PART_OF_LINE_ABOVE.match(fold(below.label)))
        for below in following
    )


def _sum_if_they_tie(lines: list[Line], open_totals: list[Line], column: int) -> None:
    """Unnumbered lines may hide subtotals, so their sum stands only if it gives the balance sheet's total."""
    amounts = {line.name: line.amounts[column] for line in lines if line.name}
    sums = {line.name: round(sum(_members(lines, line, column)), 6) for line in open_totals}
    total = amounts.get("total_assets") or amounts.get("total_equity_and_liabilities")
    for side in (_ASSET_GROUPS, [name for name in BALANCE_GROUPS if name not in _ASSET_GROUPS]):
        if total and abs(sum(sums.get(name) or amounts.get(name) or 0 for name in side) - total) <= abs(total) / 2000:
            for line in open_totals:
                if line.name in side:
                    line.amounts[column], line.is_summed_from_children = sums[line.name], True
