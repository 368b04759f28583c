"""Which statement each line belongs to, so that a cash flow's "Zysk netto" is not taken for the real one."""

import re

from forewarn.ingest.tables.captions import Statement
from forewarn.ingest.tables.outline import Line
from forewarn.ingest.tables.vocabulary import AMOUNTS
from forewarn.ingest.tables.wording import fold, wording_of

# Items whose labels a cash flow statement or a statement of changes in equity also uses.
_SHARED = {
    *("net_profit", "profit_before_tax", "operating_profit", "continuing_profit", "discontinued_profit"),
    *("parent_profit", "non_controlling_profit", "non_controlling_interests", "own_shares"),
    *("depreciation", "income_tax", "interest_expense", "financial_income", "financial_costs"),
    *("wages", "taxes_and_fees", "social_security", "change_in_products"),
    *("inventories", "short_term_receivables", "trade_receivables", "short_term_prepayments", "cash"),
    *("total_liabilities", "provisions", "accruals", "trade_payables", "short_term_loans"),
}
_OPENS_BALANCE_SHEET = {"total_assets", "fixed_assets", "total_equity_and_liabilities"}
_RESULTS = {"net_profit", "profit_before_tax", "operating_profit", "continuing_profit"}
_ADJUSTMENTS = re.compile(r"^(?:korekty(?:$|opozycje|zysku|niepieniezne)|adjustments?(?:$|toreconcile|noncash))")
_MOVEMENT = re.compile(
    r"^(?:zmian[ay](?:stanu)?|zwiekszeniezmniejszenie(?:stanu)?|changes?in|increasedecreasein)"
    r"(?:naleznosci|zobowiazan|rezerw|receivables|payables|provisions|tradereceivables)"
)
_OTHER_FLOWS = re.compile(r"(?:przeplyw|pieniezne netto|cash).*(?:inwestycyjn|finansowej|investing|financing)")
_OPENING_EQUITY = re.compile(r"^kapital.*wlasny.*poczatekokresu")
_COMPREHENSIVE = re.compile(r"calkowit\w+ dochod|dochod\w* calkowit|comprehensive")


def set_sections(lines: list[Line], title: Statement | None, is_form: bool) -> None:
    """Columns may come in any order, so only in a form does a line's position alone decide."""
    has_own_items = any(line.name and line.name not in _SHARED and _section_of(line) != "cash_flow" for line in lines)
    has_flows = any(_section_of(line) == "cash_flow" or _starts_cash_flow(line) for line in lines)
    is_only_cash_flow = not has_own_items and (title == "cash_flow" or (has_flows and _has_cash_flow_detail(lines)))
    state: str | None = "cash_flow" if is_only_cash_flow else title if is_form and title != "aside" else None
    is_titled, is_past_operating_flow = state is not None, False
    for index, line in enumerate(lines):
        if _starts_cash_flow(line) or (line.name in _RESULTS and _leads_to_adjustments(lines, index)):
            state = "cash_flow"
        elif _OPENING_EQUITY.match(wording_of(line.label).key):
            state, is_titled = "equity_changes", is_form
        elif state in ("cash_flow", "equity_changes") and _section_of(line) not in (None, "other", "cash_flow"):
            is_new_statement = line.name in _OPENS_BALANCE_SHEET or (line.name == "revenue" and is_past_operating_flow)
            if is_new_statement or not (is_titled or line.name in _SHARED):
                state, is_titled = _section_of(line), False
        elif _section_of(line) in ("balance_sheet", "income_statement") and not _stays(lines, index, state, is_form):
            is_titled = is_titled and state == _section_of(line)
            state = _section_of(line)
        is_past_operating_flow |= line.name == "operating_cash_flow" and not line.is_blank
        line.section = _section_of(line) if _section_of(line) in ("other", "cash_flow") else state
    _rename_by_section(lines, is_form)


def _section_of(line: Line) -> str | None:
    return AMOUNTS[line.name].section if line.name else None


def _starts_cash_flow(line: Line) -> bool:
    key = wording_of(line.label).key
    return bool(_ADJUSTMENTS.match(key) or _MOVEMENT.match(key)) or (
        line.name == "operating_cash_flow" and line.is_blank
    )


def _has_cash_flow_detail(lines: list[Line]) -> bool:
    return any(
        _starts_cash_flow(line) or _OTHER_FLOWS.search(fold(line.label)) or fold(line.label).startswith("zmiana stanu")
        for line in lines
    )


def _leads_to_adjustments(lines: list[Line], index: int) -> bool:
    following = lines[index + 1 : index + 2]
    return any(_ADJUSTMENTS.match(wording_of(line.label).key) for line in following)


def _stays(lines: list[Line], index: int, state: str | None, is_form: bool) -> bool:
    """Whether a label of the other statement is at home here: the year's profit in equity, minorities in profit."""
    line = lines[index]
    is_repeated = sum(other.name == line.name for other in lines) > 1
    if line.name == "non_controlling_interests" and state == "income_statement":
        return is_form or is_repeated
    if line.name == "net_profit" and state == "balance_sheet":
        before = next((other.name for other in reversed(lines[:index]) if other.name), None)
        is_in_equity = before is not None and AMOUNTS[before].group == "equity"
        after = next(filter(None, map(_section_of, lines[index + 1 :])), None)
        has_next_debts = after == "balance_sheet" and before == "equity" and (is_form or is_repeated)
        is_only_result = sum(_section_of(other) == "income_statement" for other in lines) == 1
        return has_next_debts or (is_in_equity and (is_repeated or is_only_result or after == "balance_sheet"))
    return False


def _rename_by_section(lines: list[Line], is_form: bool) -> None:
    seen: set[str] = set()
    follows_flow = is_comprehensive = False
    for line in lines:
        name = line.name
        is_comprehensive = (
            line.section == "income_statement"
            and name != "revenue"
            and (
                is_comprehensive or (is_form and "net_profit" in seen and bool(_COMPREHENSIVE.search(fold(line.label))))
            )
        )
        if name is None:
            continue
        if name == "depreciation" and (line.section == "cash_flow" or (follows_flow and (is_form or name in seen))):
            line.name, line.section = "cash_flow_depreciation", "cash_flow"
        elif line.section in ("cash_flow", "equity_changes") and _section_of(line) != line.section:
            line.leave_out(f"a line of the {line.section.replace('_', ' ')} statement")
        elif follows_flow and name in seen and name in _SHARED:
            line.section = "cash_flow"
            line.leave_out("a line of the cash flow statement")
        elif is_comprehensive and name in ("income_tax", "non_controlling_interests"):
            line.leave_out("a line of comprehensive income")
        elif (name, line.section) == ("net_profit", "balance_sheet"):
            line.name = "net_profit_in_equity"
        elif (name, line.section) == ("non_controlling_interests", "income_statement"):
            line.name = "non_controlling_profit"
        follows_flow = name == "operating_cash_flow" or (follows_flow and name in _SHARED)
        if line.name and not line.is_blank:
            seen.add(line.name)
