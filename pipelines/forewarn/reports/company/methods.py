"""The auditor's supporting methods in a company's report."""

from datetime import date

from forewarn.queries.tracing import Row
from forewarn.reports.company.dossier import Dossier
from forewarn.reports.company.lines import deviation_blocks
from forewarn.reports.document import Block, Cell, Column, Line, Section, Table, Text, heading, note

_LIQUIDATED = {
    "short_term_investments": "100%",
    "short_term_receivables": "70%",
    "inventories": "70%",
    "remaining_assets": "50%",
    "short_term_liabilities": "-100%",
    "long_term_liabilities": "-100%",
}
_MEASURES = ("M/R", "W/R", "P/M", "P/W", "P/R", "Z/P", "Z/M", "Z/R")


def methods_section(dossier: Dossier) -> Section:
    parts = {"wilcox": _liquidation, "surplus": _surplus, "pattern": _patterns, "deviation": deviation_blocks}
    blocks = [block for key, part in parts.items() for block in [heading(dossier.say(f"{key}.title")), *part(dossier)]]
    return Section("methods", dossier.say("word.methods"), blocks)


def _left_out(dossier: Dossier, reason: str) -> list[Block]:
    say = dossier.say
    return [note(say("word.left_out", period=dossier.label(dossier.end), reason=say.reason(reason)))]


def _amounts(dossier: Dossier, rows: dict[date, Row], name: str) -> list[Cell]:
    return [Cell(rows[end][name], dossier.amount_style) for end in dossier.recent]


def _liquidation(dossier: Dossier) -> list[Block]:
    say, rows = dossier.say, dossier.by_period("liquidation_values")
    latest = rows[dossier.end]
    if latest["reason"]:
        opening = _left_out(dossier, latest["reason"])
    else:
        key = "wilcox.negative" if latest["liquidation_value"] < 0 else "wilcox.positive"
        opening = [Text(say(key, amount=dossier.money(latest["liquidation_value"])))]
    if all(rows[end]["reason"] for end in dossier.recent):
        return opening
    lines = [
        Line([Cell(say.get(f"wilcox.{name}", say.label(name))), Cell(weight), *_amounts(dossier, rows, name)])
        for name, weight in _LIQUIDATED.items()
    ]
    total = [Cell(say("wilcox.value")), Cell(""), *_amounts(dossier, rows, "liquidation_value")]
    lines.append(Line(total, kind="strong"))
    if any(rows[end]["change"] is not None for end in dossier.recent):
        lines.append(Line([Cell(say("word.change")), Cell(""), *_amounts(dossier, rows, "change")]))
    columns = [Column(say("lines.line")), Column(say("models.weight"), True), *dossier.columns(dossier.recent)]
    return [*opening, Table(columns, lines)]


def _surplus(dossier: Dossier) -> list[Block]:
    say, rows, ends = dossier.say, dossier.by_period("working_capital_surplus"), dossier.recent
    latest = rows[dossier.end]

    def judgement(row: Row) -> str | None:
        if row["direction"] in {None, "unchanged"}:
            return row["direction"] and say("surplus.unchanged")
        return say(f"surplus.{row['direction']}_{row['change_size'] or 'unmeasured'}")

    if latest["reason"]:
        opening = _left_out(dossier, latest["reason"])
    else:
        key = "surplus.is_short" if latest["surplus"] < 0 else "surplus.is_covered"
        opening = [Text(say(key, amount=dossier.money(abs(latest["surplus"]))))]
    if all(rows[end]["reason"] for end in ends):
        return opening
    lines = [
        Line([Cell(say.label("working_capital")), *_amounts(dossier, rows, "working_capital")]),
        Line([Cell(say("surplus.demand"), note=say("surplus.demand_is")), *_amounts(dossier, rows, "demand")]),
        Line([Cell(say("surplus.surplus")), *_amounts(dossier, rows, "surplus")], kind="strong"),
    ]
    notes: list[Block] = []
    if any(rows[end]["direction"] for end in ends):
        lines.append(Line([Cell(say("word.change")), *(Cell(rows[end]["change_rate"], "percent") for end in ends)]))
        lines.append(Line([Cell(say("word.grade")), *(Cell(judgement(rows[end])) for end in ends)]))
        notes.append(note(say("surplus.scale")))
    return [*opening, Table([Column(say("lines.line")), *dossier.columns(ends)], lines), *notes]


def _patterns(dossier: Dossier) -> list[Block]:
    say, ends = dossier.say, dossier.compared
    measures = dossier.pivot("pattern_indices", "measure")
    indexed = [end for end in ends if any(rows[end]["growth_index"] is not None for rows in measures.values())]
    gaps = "; ".join(filter(None, (measures[name][dossier.end]["reason"] for name in _MEASURES)))
    if all(rows[end]["value"] is None for rows in measures.values() for end in ends):
        return _left_out(dossier, gaps)
    lines = [
        Line(
            [
                Cell(f"{name}: {say(f'measure.{name}')}"),
                *(Cell(measures[name][end]["value"], "amount" if name[-1] == "R" else "fine") for end in ends),
                *(_index_cell(measures[name][end]) for end in indexed),
            ]
        )
        for name in _MEASURES
        if any(measures[name][end]["value"] is not None for end in ends)
    ]
    columns = [
        Column(say("pattern.measure")),
        *dossier.columns(ends, say("models.value")),
        *dossier.columns(indexed, say("pattern.index")),
    ]
    blocks: list[Block] = [Text(say("pattern.about")), Table(columns, lines), *_chains(dossier, indexed)]
    if not any(grade["grade"] for grade in dossier.rows("pattern_grades", dossier.end)):
        blocks.append(note(say("pattern.ungraded", period=dossier.label(dossier.end), reason=say.reason(gaps))))
    elif gaps:
        blocks.append(note(say("pattern.gaps", period=dossier.label(dossier.end), reason=say.reason(gaps))))
    return blocks


def _index_cell(row: Row) -> Cell:
    is_approximate = row["is_approximate"] and row["growth_index"] is not None
    return Cell(row["growth_index"], "fine", before="≈" if is_approximate else "")


def _chains(dossier: Dossier, ends: list[date]) -> list[Block]:
    say = dossier.say
    lines = []
    for end in reversed(ends):
        links = sorted(dossier.rows("pattern_links", end), key=lambda link: link["link"])
        for grade in sorted(dossier.rows("pattern_grades", end), key=lambda row: row["chain"]):
            if not grade["links_judged"]:
                continue
            chain = [link for link in links if link["chain"] == grade["chain"]]
            signs = {True: "<", False: "≥", None: "?"}
            steps = [f"{signs[link['is_holding']]} i{link['higher_measure']}" for link in chain]
            holding = say("word.of", part=grade["links_holding"], whole=grade["links_judged"])
            cells = [
                Cell(dossier.label(end)),
                Cell(" ".join([f"i{chain[0]['lower_measure']}", *steps])),
                Cell(holding),
                Cell(say(f"grade.{grade['grade'] or 'none'}")),
            ]
            lines.append(Line(cells))
    titles = ["word.period", "pattern.chain", "pattern.holding", "word.grade"]
    return [Table([Column(say(title)) for title in titles], lines), note(say("pattern.legend"))] if lines else []
