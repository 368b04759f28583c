"""Which subtotal each line stands under, whether the subtotal is printed above its lines or below them."""

from forewarn.ingest.tables.outline import Line, adds_up
from forewarn.ingest.tables.vocabulary import AMOUNTS
from forewarn.ingest.tables.wording import wording_of

DEBTS = ("long_term_liabilities", "short_term_liabilities")
BALANCE_GROUPS = ("fixed_assets", "current_assets", "equity", *DEBTS)
GROUPS = (
    *BALANCE_GROUPS,
    "liabilities_and_provisions",
    "revenue",
    "operating_costs",
    "financial_income",
    "financial_costs",
)
_GRAND_TOTALS = ("total_assets", "total_equity_and_liabilities", "total_liabilities")


def name_bare_totals(lines: list[Line]) -> None:
    """A row labelled only "Razem", or not at all, is the total of the blank heading above it."""
    headings: list[int] = []
    for index, line in enumerate(lines):
        wording = wording_of(line.label)
        if line.is_blank and line.name:
            headings.append(index)
        elif line.name:
            closed = [at for at in headings if lines[at].name == line.name]
            headings = [at for at in headings if not closed or at < closed[0]]
        elif not wording.key and not line.is_blank and (wording.is_total or not line.label):
            for at in reversed(headings):
                between, name = lines[at + 1 : index], lines[at].name
                subtotals = [other for other in between if other.name in BALANCE_GROUPS and not other.is_blank]
                is_sole = not any(other.is_blank or other.name in GROUPS or _is_bare(other) for other in between)
                if (
                    adds_up(between, line)
                    or adds_up(subtotals, line)
                    or (wording.is_total and is_sole and name in GROUPS)
                ):
                    line.name, line.rank = name, lines[at].rank
                    line.label = f"{lines[at].label}: {line.label or 'total'}"
                    headings = [other for other in headings if other < at]
                    break


def _is_bare(line: Line) -> bool:
    return not wording_of(line.label).key


def set_groups(lines: list[Line]) -> None:
    head: Line | None = None
    group: str | None = None
    loose: list[Line] = []
    section, are_totals_below = None, False
    for line in lines:
        if line.section != section:
            # Unknown labels at the very top belong to the first statement.
            head, group, loose, section = None, None, loose if section is None else [], line.section
        if head and _ends(head, line):
            head, group = None, "liabilities_and_provisions" if group in DEBTS else None
        if line.name in GROUPS and not (line.name == group and _is_under(line, head)):
            if line.name == group and not line.is_blank:
                head, group = None, None
            elif group is None and loose and _is_total_of(line, loose, are_totals_below):
                are_totals_below = True
                for member in loose:
                    member.group = line.name
            else:
                head, group = line, line.name
            loose = []
        elif line.name in _GRAND_TOTALS:
            head, group, loose = None, None, []
        else:
            line.group = group
            if group is None and section in ("balance_sheet", None) and not line.is_blank:
                loose.append(line)


def _is_under(line: Line, head: Line | None) -> bool:
    return head is not None and head.depth is not None and (line.depth or 0) > head.depth


def _is_total_of(line: Line, loose: list[Line], are_totals_below: bool) -> bool:
    if line.is_blank or not line.amounts or line.name not in BALANCE_GROUPS:
        return False
    has_member = any(member.name and AMOUNTS[member.name].group == line.name for member in loose)
    is_closing = are_totals_below or wording_of(line.label).is_total
    return adds_up(loose, line) or (is_closing and (has_member or line.name in DEBTS))


def _ends(head: Line, line: Line) -> bool:
    if head.depth is not None and line.depth is not None and head.depth >= line.depth:
        return line.name is None or AMOUNTS[line.name].group != head.name
    if head.section == "income_statement" and line.name and line.name != head.name:
        return AMOUNTS[line.name].group != head.name
    return False
