"""From a table's labels to the lines that give each item."""

import re
from dataclasses import dataclass

from forewarn.dictionary.items import ITEMS
from forewarn.ingest.tables.captions import Statement
from forewarn.ingest.tables.findings import Findings, listed
from forewarn.ingest.tables.groups import DEBTS, name_bare_totals, set_groups
from forewarn.ingest.tables.outline import Line, adds_up, descendants, set_depths
from forewarn.ingest.tables.sections import set_sections
from forewarn.ingest.tables.vocabulary import AMOUNTS, IGNORE, Vocabulary, is_statutory, suggest
from forewarn.ingest.tables.wording import fold, names_a_part, squash, wording_of

_RIVAL_GROUPS = {"current_assets": ("fixed_assets", *DEBTS), "short_term_liabilities": ("long_term_liabilities",)}
_DEPRECIATION = re.compile(
    r"(?:amortyzacja|depreciation|amorti[sz]ation)\b(?!.*(?:dotacj|grant|dyskont|discount|premi|debt))"
)
_TERMS = {
    ("zobowiazania", "dlugoterminowe"): "long_term_liabilities",
    ("zobowiazania", "krotkoterminowe"): "short_term_liabilities",
    ("naleznosci", "krotkoterminowe"): "short_term_receivables",
}
_BETWEEN_MARGINS = ("selling_costs", "administrative_costs", "overheads")


@dataclass(frozen=True)
class Source:
    """The lines behind one item: to be added up, or else alternatives with the best first."""

    lines: list[Line]
    is_sum: bool = False

    def describe(self) -> str:
        return (" + " if self.is_sum else ", else ").join(line.describe() for line in self.lines)


def is_plain(lines: list[Line], vocabulary: Vocabulary, has_plain_key: bool = False) -> bool:
    """Whether the labels are our own item names, whose figures are taken as they are."""
    known = [(line.label, found.name) for line in lines if (found := vocabulary.amount(line.label))]
    is_own = all(name in ITEMS and squash(label) == squash(name) for label, name in known)
    return is_own and (has_plain_key or any("_" in label for label, _ in known))


def place_lines(
    lines: list[Line], vocabulary: Vocabulary, title: Statement | None, *, is_form: bool, is_plain: bool = False
) -> dict[str, Source]:
    for line in lines:
        if line.reason is None and (found := vocabulary.amount(line.label)):
            line.name, line.rank, line.is_loss = found.name, found.rank, found.is_loss
            line.section = AMOUNTS[found.name].section
        elif vocabulary.mapped(line.label) == IGNORE:
            line.reason = "ignored by the mapping"
    if not is_plain:
        set_depths(lines)
        if is_form:
            name_bare_totals(lines)
            _name_bare_terms(lines)
        set_sections(lines, title, is_form)
        set_groups(lines)
        _place_by_group(lines, vocabulary)
        _leave_out_lookalikes(lines, is_form)
    kinds = _kinds_of_depreciation(lines) if is_form and not is_plain else {}
    names = dict.fromkeys(line.name for line in lines if line.name)
    return {name: kinds.get(name) or _choose(lines, name, is_form) for name in names}


def _kinds_of_depreciation(lines: list[Line]) -> dict[str, Source]:
    """Depreciation may be given as a line for each kind of asset, with no total."""
    found = {}
    for section, name in (("income_statement", "depreciation"), ("cash_flow", "cash_flow_depreciation")):
        kinds = [
            line
            for line in lines
            if line.section == section
            and line.reason is None
            and not line.is_blank
            and _DEPRECIATION.match(wording_of(line.label).words)
        ]
        if len(kinds) < 2 or any(line.rank < 0 for line in lines if line.name == name):
            continue
        first, last = kinds[0], kinds[-1]
        is_run = lines.index(last) - lines.index(first) == len(kinds) - 1
        is_whole = any(wording_of(line.label).is_total or "w tym" in fold(line.label) for line in kinds)
        is_whole |= (
            wording_of(first.label).key == "amortyzacja" or adds_up(kinds[1:], first) or adds_up(kinds[:-1], last)
        )
        is_level = len({(line.depth, line.label[0].islower()) for line in kinds}) == 1
        if is_run and is_level and not is_whole and all(line in kinds for line in lines if line.name == name):
            for line in kinds:
                line.name = name
            found[name] = Source(kinds, is_sum=True)
    return found


def _name_bare_terms(lines: list[Line]) -> None:
    """A line called only "krótkoterminowe" takes its noun from the line above."""
    whole: Line | None = None
    for line in lines:
        key = wording_of(line.label).key
        if key not in ("krotkoterminowe", "dlugoterminowe"):
            whole = line
        elif whole and not line.name and not line.reason and (name := _TERMS.get((wording_of(whole.label).key, key))):
            line.name = name
            if whole.name == name and whole.rank >= 0:
                whole.leave_out(f"{name} is read from {line.place}")


def _place_by_group(lines: list[Line], vocabulary: Vocabulary) -> None:
    for line in lines:
        if line.name is None and line.reason is None and (meanings := vocabulary.amounts_within(line.label)):
            if line.group in meanings:
                line.name, line.rank, line.is_placed_by_group = meanings[line.group], 1000, True
            elif line.group or line.section == "cash_flow":
                line.reason = f"stands under {line.group or line.section}"


def _leave_out_lookalikes(lines: list[Line], is_form: bool) -> None:
    """Lines that have an item's label, but whose position shows them to be something else."""
    names = [line.name for line in lines]
    keys = [wording_of(line.label).key for line in lines]
    for index, line in enumerate(lines):
        if line.name is None or line.rank < 0:
            continue
        home, is_repeated = AMOUNTS[line.name].group, keys.count(keys[index]) > 1
        if line.group in _RIVAL_GROUPS.get(home or "", ()):
            is_home_listed = any(other.group == home and other.name != "other_receivables" for other in lines)
            if is_repeated or (is_form and is_home_listed):
                line.leave_out(f"stands under {line.group}")
        elif line.name in ("provisions", "accruals") and line.group in (*DEBTS, "equity"):
            later = [other for other in lines[index + 1 :] if other.group == line.group and other.name is None]
            later = [] if "liabilities_and_provisions" in names else later
            is_twinned = any(
                key == keys[index] and other.group in DEBTS and other is not line
                for key, other in zip(keys, lines, strict=True)
            )
            if is_twinned or (is_form and line.group in DEBTS and (later or line.depth is not None)):
                line.leave_out(f"already counted in {line.group}")
        elif keys[index] == "niepodzielonyzysk" and "net_profit_in_equity" not in names:
            line.name = "retained_earnings"
        elif line.name in ("own_shares", "unpaid_capital") and line.group == "equity":
            line.leave_out("already deducted from equity")
        elif line.name == "total_liabilities" and _is_one_debt_among_others(line, lines):
            line.leave_out("smaller than short-term liabilities, so not their total")
        elif is_form and line.name in ("profit_before_tax", "profit_on_sales") and _is_gross_margin(names, index):
            line.name, line.rank = "gross_margin", 1000
        elif is_form and line.name == "gross_margin" and _is_before_tax(names, index):
            line.name, line.rank = "profit_before_tax", 1000


def _is_one_debt_among_others(line: Line, lines: list[Line]) -> bool:
    current = [other.amounts for other in lines if other.name == "short_term_liabilities"]
    pairs = [pair for amounts in current for pair in zip(line.amounts, amounts, strict=True)]
    return not wording_of(line.label).is_total and any(one and other and one < other for one, other in pairs)


def _is_gross_margin(names: list[str | None], index: int) -> bool:
    """Some statements call it "Zysk brutto" or "Zysk ze sprzedaży"; it stands before the overheads."""
    before, after = [name for name in names[:index] if name], [name for name in names[index + 1 :] if name]
    if "cost_of_sales" not in before or any(
        name in before for name in (*_BETWEEN_MARGINS, "operating_profit", "gross_margin")
    ):
        return False
    follows_cost = before[-1] in ("cost_of_sales", "cost_of_goods_resold")
    later = (*_BETWEEN_MARGINS, "operating_profit") if names[index] == "profit_before_tax" else _BETWEEN_MARGINS
    return follows_cost and any(name in after for name in later)


def _is_before_tax(names: list[str | None], index: int) -> bool:
    """Word for word, "Zysk brutto" is "Gross profit"; it stands between the financial costs and the tax."""
    before, after = [name for name in names[:index] if name], [name for name in names[index + 1 :] if name]
    return "financial_costs" in before and after[:1] in (["income_tax"], ["net_profit"])


def _preference(line: Line) -> tuple[bool, bool, bool, int, bool, bool]:
    wording = wording_of(line.label)
    # Without "netto", a form's cash from operations may be that before tax and interest.
    is_net = line.rank < 0 or not {"netto", "net"}.isdisjoint(wording.words.split())
    is_gross = line.name == "operating_cash_flow" and bool(line.amounts) and not is_net
    return line.is_blank, line.is_loss, is_gross, line.rank, not any(line.amounts), not wording.is_total


def _choose(lines: list[Line], name: str, is_form: bool) -> Source:
    found = [line for line in lines if line.name == name]
    inner = {
        id(below) for line in found if is_form and any(line.amounts) for below in descendants(lines, lines.index(line))
    }
    outer = [line for line in found if id(line) not in inner or line.rank < 0]
    outer = [line for line in outer if line.rank < 0 or not names_a_part(line.label)] or outer
    outer.sort(key=_preference)
    best, key = outer[0], wording_of(outer[0].label).key
    is_split = is_form and name in ("trade_receivables", "trade_payables") and not wording_of(best.label).is_total
    if best.is_placed_by_group or (is_split and best.group == AMOUNTS[name].group):
        # A statutory form has one such line for related parties and another for the rest.
        same = [
            line
            for line in outer
            if line.is_placed_by_group == best.is_placed_by_group
            and (line.group == best.group or name == "related_party_liabilities")
            and (wording_of(line.label).key == key or line.depth is not None or line.group != best.group)
        ]
        nested = {id(below) for line in same for below in descendants(lines, lines.index(line))}
        source = Source([line for line in lines if line in same and id(line) not in nested], is_sum=True)
    elif is_form:
        losses = [
            line
            for line in outer
            if line.is_loss and not best.is_loss and abs(lines.index(line) - lines.index(best)) == 1
        ]
        source = Source([best, *losses[:1]])
    else:
        source = Source(outer)
    for line in found:
        if line not in source.lines:
            line.leave_out(f"{name} is read from {best.place}")
    return source


def report_lines(lines: list[Line], place: str | None, findings: Findings, *, is_form: bool) -> None:
    """Note every label for `inspect`, and warn once of those that nothing explains."""
    read = {line.name for line in lines}
    unknown = []
    for line in lines:
        if line.name or line.reason:
            findings.note("label" if line.name else "left out", line.place, line.label, line.name or line.reason or "")
            continue
        if not line.label or is_statutory(line.label):
            findings.note("left out", line.place, line.label, "not an item")
            continue
        is_detail = (
            line.is_blank or line.group or line.section in ("cash_flow", "equity_changes") or (line.depth or 0) > 0
        )
        close = (
            None if line.section in ("cash_flow", "equity_changes") else suggest(line.label, 0.9 if is_detail else 0.8)
        )
        hint = f"did you mean {close}?" if close and close not in read else None
        findings.note("left out", line.place, line.label, f"not an item; {hint}" if hint else "not an item")
        is_per_share = any(word in squash(line.label) for word in ("akcje", "pershare", "calkowit", "comprehensive"))
        if not line.is_blank and (hint or not (is_form and (is_detail or is_per_share))):
            unknown.append((hint is None, f"'{' '.join(line.label.split())[:80]}'" + (f" ({hint})" if hint else "")))
    if unknown:
        labels = list(dict.fromkeys(text for _, text in sorted(unknown, key=lambda entry: entry[0])))
        findings.warn(
            "unmatched_labels",
            f"{len(labels)} label(s) match no item and were left out: {listed(labels)}. "
            "Assign or ignore them with `--mapping` (`mapping` in import.toml)",
            place,
        )
