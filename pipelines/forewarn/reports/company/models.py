"""The models in a company's report: the grid of zones, then each model term by term."""

from dataclasses import replace
from datetime import date

from forewarn.queries.tracing import Row
from forewarn.reports.company.dossier import Dossier
from forewarn.reports.document import (
    MARKS,
    TONES,
    Block,
    Card,
    Cards,
    Cell,
    Column,
    Line,
    Section,
    Table,
    Text,
    Trend,
    heading,
    note,
    verdict_cell,
)
from forewarn.reports.language import capitalised

_GROUPS = ("voting", "scorecards", "others")
Scores = dict[date, Row]


def indicator_cell(value: float | None) -> Cell:
    return Cell(value, "whole" if abs(value or 0) >= 10_000 else "fine")


def grid_section(dossier: Dossier) -> Section:
    say, ends = dossier.say, dossier.recent
    statements = [dossier.statements[end] for end in ends]
    levels = [verdict_cell(row["risk_level"], say(f"level.{row['risk_level']}")) for row in statements]
    votes = [
        Cell(say("word.of", part=row["models_at_risk"], whole=row["models_voting"]) if row["models_voting"] else None)
        for row in statements
    ]
    lines = [
        Line([Cell(say("verdict.level")), Cell(""), *levels], kind="strong"),
        Line([Cell(say("verdict.votes")), Cell(""), *votes]),
    ]
    if any(row["rating"] for row in statements):
        odds = [
            Cell(
                row["default_probability"],
                "probability",
                before="≈" if row["is_probability_approximate"] else "",
                after=row["rating"] or "",
            )
            for row in statements
        ]
        lines.append(Line([Cell(say("models.probability_and_rating")), Cell(""), *odds]))
    groups = _scored_models(dossier)
    for group, models in groups.items():
        lines.append(Line([Cell(say(f"models.{group}"))], kind="heading"))
        for name, scores in models.items():
            model = dossier.reference.models[name]
            risky_side = f"{'>' if model.is_higher_riskier else '≤'} {say.exact(round(model.cut_off, 4))}"
            cells = [_score_cell(scores[end]) for end in ends]
            lines.append(Line([Cell(dossier.reference.model_name(name)), Cell(risky_side), *cells]))
    columns = [Column(say("models.model")), Column(say("models.at_risk_when"), is_number=True), *dossier.columns(ends)]
    is_empty = not groups and all(row["risk_level"] == "unknown" for row in statements)
    grid: list[Block] = [] if is_empty else [Table(columns, lines), note(say("models.legend"))]
    return Section("zones", say("models.grid_title"), [*grid, *_unscored(dossier)])


def terms_section(dossier: Dossier) -> Section:
    say = dossier.say
    terms: dict[tuple[str, date], list[Row]] = {}
    for term in dossier.rows("terms"):
        terms.setdefault((term["model"], term["period_end"]), []).append(term)
    groups: list[Block] = [
        Cards(
            f"{say(f'models.{group}')} ({len(models)})",
            [_card(dossier, name, scores, terms) for name, scores in models.items()],
            is_folded=group == "others",
        )
        for group, models in _scored_models(dossier).items()
    ]
    return Section("models", say("models.terms_title"), [note(say("models.terms_note")), *groups] if groups else [])


def _scored_models(dossier: Dossier) -> dict[str, dict[str, Scores]]:
    """By group, the models that score at least one of the periods shown."""
    scores = dossier.pivot("scores", "model")
    used = {dossier.statements[end]["scorecard"] for end in dossier.recent}
    groups: dict[str, dict[str, Scores]] = {group: {} for group in _GROUPS}
    for name, model in dossier.reference.models.items():
        if any(scores[name][end]["score"] is not None for end in dossier.recent):
            groups["voting" if model.votes else "scorecards" if name in used else "others"][name] = scores[name]
    return {group: models for group, models in groups.items() if models}


def _score_cell(score: Row) -> Cell:
    if score["score"] is None:
        return Cell(None)
    tone = TONES[score["zone"]]
    mark = MARKS[tone] + ("!" if score["zone"] == "grey" and score["is_at_risk"] else "")
    return Cell(score["score"], "fine", tone, before="≈" if score["is_approximate"] else "", after=mark)


def _unscored(dossier: Dossier) -> list[Block]:
    say, scores = dossier.say, dossier.pivot("scores", "model")
    ends = dossier.recent[::-1] if dossier.is_complete else [dossier.end]
    blocks: list[Block] = []
    for end in ends:
        alike: dict[str, list[str]] = {}
        for name in dossier.reference.models:
            if scores[name][end]["score"] is None:
                reason = capitalised(say.reason(scores[name][end]["reason"]))
                alike.setdefault(reason, []).append(dossier.reference.model_name(name))
        if alike:
            lines = [Line([Cell("; ".join(names)), Cell(reason)]) for reason, names in alike.items()]
            blocks.append(heading(say("models.unscored", period=dossier.label(end))))
            blocks.append(Table([Column(say("models.model")), Column(say("word.reason"))], lines))
    return blocks


def _card(dossier: Dossier, name: str, scores: Scores, terms: dict[tuple[str, date], list[Row]]) -> Card:
    say, model, ends = dossier.say, dossier.reference.models[name], dossier.recent
    latest = scores[dossier.end]
    trend = Trend(
        [dossier.label(end) for end in ends],
        [scores[end]["score"] for end in ends],
        model.cut_off,
        *model.zone_edges,
        model.is_higher_riskier,
    )
    origin = [say.get(f"source.{model.source}", model.source), say.get(f"status.{model.status}", model.status)]
    about = [f"{say('models.source')}: {'; '.join(filter(None, origin))}.", dossier.reference.caveat(name)]
    blocks: list[Text | Table] = []
    if latest["score"] is None:
        badge = Cell(say("models.no_score"))
        blocks.append(Text(f"{capitalised(say.reason(latest['reason']))}."))
    else:
        zone = "grey_at_risk" if latest["zone"] == "grey" and latest["is_at_risk"] else latest["zone"]
        badge = verdict_cell(latest["zone"], say(f"zone.{zone}"))
        prior_end = dossier.latest["prior_period_end"]
        change = _difference(latest["score"], scores[prior_end]["score"]) if prior_end else None
        before = terms[name, prior_end] if change is not None else None
        blocks += _terms(dossier, name, latest, terms[name, dossier.end], before)
    return Card(dossier.reference.model_name(name), badge, trend, [*blocks, note(" ".join(about).strip())])


def _difference(now: float | None, before: float | None) -> float | None:
    return None if now is None or before is None else now - before


def _terms(dossier: Dossier, name: str, score: Row, terms: list[Row], before: list[Row] | None) -> list[Text | Table]:
    """`before` has the prior period's terms, if that period has a score."""
    say, model = dossier.say, dossier.reference.models[name]
    blank = Cell("")
    lines = [
        Line(
            [
                Cell(say.label(term["indicator"])),
                indicator_cell(term["value"]),
                Cell(_weight(dossier, term)),
                Cell(term["points"], "fine"),
            ]
        )
        for term in terms
    ]
    if model.constant:
        lines.append(Line([Cell(say("models.constant")), blank, blank, Cell(model.constant, "fine")]))
    total = Cell(score["score"], "fine", before="≈" if score["is_approximate"] else "")
    lines.append(Line([Cell(say("models.score")), blank, blank, total], kind="strong"))
    titles = ["value", "weight", "points"]
    moved: list[Text | Table] = []
    if before:
        changes = [now["points"] - then["points"] for now, then in zip(terms, before, strict=True)]
        shown = [*changes, *([0.0] if model.constant else []), sum(changes)]
        lines = [
            replace(line, cells=[*line.cells, Cell(change, "fine")]) for line, change in zip(lines, shown, strict=True)
        ]
        titles.append("change")
        moved.append(Text(_what_moved(dossier, terms, changes, model.is_higher_riskier)))
    columns = [Column(say("models.term")), *(Column(say(f"models.{title}"), is_number=True) for title in titles)]
    return [*moved, Table(columns, lines)]


def _weight(dossier: Dossier, term: Row) -> str:
    say = dossier.say
    if term["weight"] is None:
        return say("models.curve")
    return say.exact(term["weight"]) + (f"×{say.exact(term['scale'])}" if term["scale"] != 1 else "")


def _what_moved(dossier: Dossier, terms: list[Row], changes: list[float], is_higher_riskier: bool) -> str:
    say, total = dossier.say, sum(changes)
    period = dossier.label(dossier.latest["prior_period_end"])
    if round(total, 3) == 0:
        return say("models.unmoved", period=period)
    # The term that pushed hardest in the direction that the score went.
    change, indicator = max(
        zip(changes, (term["indicator"] for term in terms), strict=True), key=lambda pair: pair[0] * total
    )
    return say(
        "models.worse" if (total > 0) == is_higher_riskier else "models.better",
        period=period,
        total=say.number(abs(total), "fine"),
        term=say.names([indicator]),
        change=say.number(change, "fine", is_signed=True),
    )
