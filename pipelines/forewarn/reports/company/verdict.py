"""The opening of a company's report: the verdict, its reasons, and what is missing."""

import re

from forewarn.queries.tracing import Row
from forewarn.reports.company.dossier import Dossier
from forewarn.reports.company.models import indicator_cell
from forewarn.reports.company.sources import issues_of
from forewarn.reports.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Line,
    Section,
    Table,
    Tiles,
    heading,
    note,
    verdict_cell,
)
from forewarn.reports.language import capitalised
from forewarn.reports.reference import FLAGS

_LEAST_VOTES = 3


def verdict_section(dossier: Dossier) -> Section:
    say, latest = dossier.say, dossier.latest
    sentences = [*_level(dossier), *_flags(dossier), *_probability(dossier), *_results(dossier)]
    blocks: list[Block] = [_tiles(dossier), Bullets(sentences)]
    if latest["default_probability"] is not None:
        blocks.append(note(dossier.reference.probability_caveat(latest["scorecard"])))
    if latest["risk_basis"] == "scorecard" and (caveat := dossier.reference.caveat(latest["scorecard"])):
        blocks.append(note(f"{dossier.reference.model_name(latest['scorecard'])}. {caveat}"))
    if limits := [*_limits_of_figures(dossier), *_limits_of_periods(dossier)]:
        blocks += [heading(say("limits.title")), Bullets(limits)]
    blocks += [heading(say("verdict.flags")), _flag_table(dossier), note(say("verdict.flags_note"))]
    return Section("verdict", say("verdict.title"), blocks)


def _tiles(dossier: Dossier) -> Tiles:
    say, latest = dossier.say, dossier.latest
    votes = say("word.of", part=latest["models_at_risk"], whole=latest["models_voting"])
    rating = say("verdict.rating", rating=latest["rating"]) if latest["rating"] else ""
    rough = "≈" if latest["is_probability_approximate"] else ""
    cells = {
        say("verdict.level"): verdict_cell(latest["risk_level"], say(f"level.{latest['risk_level']}")),
        say("verdict.votes"): Cell(votes if latest["models_voting"] else None),
        say("verdict.probability"): Cell(latest["default_probability"], "probability", before=rough, note=rating),
    }
    for item in ("revenue", "net_profit", "equity"):
        amount = None if latest[item] is None else dossier.money(latest[item], is_short=True)
        when = say.day(dossier.end) if item == "equity" else dossier.label(dossier.end)
        cells[say(f"tile.{item}")] = Cell(amount, note=when)
    return Tiles(cells)


def _level(dossier: Dossier) -> list[str]:
    say, latest, prior = dossier.say, dossier.latest, dossier.prior
    level, counts = latest["risk_level"], {"at_risk": latest["models_at_risk"], "voting": latest["models_voting"]}
    too_few = say("verdict.too_few" if latest["models_voting"] else "verdict.none_scored", **counts)
    vote = say("verdict.vote" if latest["models_at_risk"] else "verdict.no_vote", **counts)
    cause = {
        "vote": say.get(f"verdict.rule_{level}", "") if latest["models_at_risk"] else "",
        "scorecard": say("verdict.by_scorecard"),
        "statutory flag": say("verdict.by_flag"),
    }.get(latest["risk_basis"], say("verdict.no_basis"))
    sentences = [
        f"{say(f'verdict.is_{level}')} {vote if latest['models_voting'] >= _LEAST_VOTES else too_few} {cause}".strip()
    ]
    if prior:
        key = "verdict.was_same" if prior["risk_level"] == level else "verdict.was"
        was = say(f"level.{prior['risk_level']}").lower()
        sentences.append(say(key, period=dossier.label(prior["period_end"]), level=was))
    return sentences


def _flags(dossier: Dossier) -> list[str]:
    latest = dossier.latest
    amounts = {
        "has_negative_equity": latest["equity"],
        "has_negative_liquidation_value": dossier.by_period("liquidation_values")[dossier.end]["liquidation_value"],
    }
    return [
        dossier.say(f"raised.{flag}", amount=dossier.money(amounts.get(flag) or 0, is_short=True))
        for flag in FLAGS
        if latest[flag]
    ]


def _probability(dossier: Dossier) -> list[str]:
    say, latest = dossier.say, dossier.latest
    if latest["default_probability"] is None:
        return [say("probability.none")] if latest["risk_basis"] else []
    sentence = say(
        "probability.is",
        probability=say.number(latest["default_probability"], "probability"),
        rating=latest["rating"],
        model=dossier.reference.model_name(latest["scorecard"]),
    )
    reasons = [_reason(dossier, name) for name in filter(None, (latest[f"reason_{number}"] for number in (1, 2, 3)))]
    return [" ".join([sentence, say("probability.reasons", reasons="; ".join(reasons))]) if reasons else sentence]


def _reason(dossier: Dossier, indicator: str) -> str:
    say = dossier.say
    value = next(term["value"] for term in dossier.rows("terms", dossier.end) if term["indicator"] == indicator)
    if value is None:
        return say("probability.unknown_term", term=say.names([indicator]))
    if indicator == "log_assets":
        return say("probability.size", amount=dossier.money(dossier.latest["total_assets"], is_short=True))
    return f"{say.names([indicator])} ({say.cell(indicator_cell(value))})"


def _results(dossier: Dossier) -> list[str]:
    say, latest, prior = dossier.say, dossier.latest, dossier.prior
    sentences = []
    if latest["revenue"]:
        is_comparable = prior and prior["months"] == latest["months"] and (prior["revenue"] or 0) > 0
        amount = dossier.money(latest["revenue"], is_short=True)
        if prior and is_comparable:
            growth = latest["revenue"] / prior["revenue"] - 1
            key = "results.rose" if growth > 0 else "results.fell" if growth < 0 else "results.held"
            change = f"{say.number(100 * abs(growth), 'tenths')}%"
            sentences.append(say(key, amount=amount, change=change, period=dossier.label(prior["period_end"])))
        else:
            sentences.append(say("results.revenue", amount=amount))
    if latest["net_profit"]:
        key = "results.profit" if latest["net_profit"] > 0 else "results.loss"
        sentences.append(say(key, amount=dossier.money(abs(latest["net_profit"]), is_short=True)))
    return [" ".join(sentences)] if sentences else []


def _limits_of_figures(dossier: Dossier) -> list[str]:
    say, latest = dossier.say, dossier.latest
    limits = []
    if any(row["form"].startswith("micro") for row in dossier.rows("structure_and_dynamics", dossier.end)):
        limits.append(say("limits.micro"))
    if latest["revenue"] is not None and latest["revenue"] <= 0:
        limits.append(say("limits.no_revenue"))
    scores = dossier.rows("scores", dossier.end)
    if unscored := sum(score["score"] is None for score in scores):
        limits.append(say("limits.unscored", count=unscored, total=len(scores)))
    reasons = "; ".join(row["reason"] or "" for row in dossier.rows("key_ratios", dossier.end))
    if missing := sorted(set(re.findall(r"missing (\w+)", reasons)), key=list(latest).index):
        limits.append(say("limits.missing", names=say.names(missing)))
    if issues := issues_of(dossier):
        limits.append(say("limits.issues", count=len(issues)))
    return limits


def _limits_of_periods(dossier: Dossier) -> list[str]:
    say, latest, subject = dossier.say, dossier.latest, dossier.subject
    limits = []
    if dossier.end < dossier.stale_before:
        limits.append(say("limits.stale", end=say.day(dossier.end), as_of=say.day(dossier.as_of)))
    if not dossier.prior:
        limits.append(say("limits.single" if len(dossier.statements) == 1 else "limits.no_prior"))
    if latest["months"] != 12:
        basis = dossier.by_period("indicators")[dossier.end]["flow_basis"]
        limits.append(say(f"limits.{basis}", months=latest["months"]))
    if latest["is_comparative"]:
        limits.append(say("limits.comparative"))
    stored = [row for row in dossier.views["statements"] if row["period_end"] <= dossier.end]
    if others := {row["scope"] for row in stored} - {subject.scope}:
        limits.append(say(f"limits.has_{others.pop()}"))
    currencies = {row["currency"] for row in stored if row["scope"] == subject.scope} - {latest["currency"]}
    if currencies:
        limits.append(say("limits.currencies", currencies=", ".join(sorted(currencies))))
    if len(dossier.recent) < len(dossier.statements):
        limits.append(say("limits.periods", shown=len(dossier.recent), total=len(dossier.statements)))
    return limits


def _flag_table(dossier: Dossier) -> Table:
    say = dossier.say

    def shown(statement: Row, flag: str) -> Cell:
        if statement[flag] is None:
            return Cell(None)
        return verdict_cell("high", say("word.yes")) if statement[flag] else Cell(say("word.no"))

    lines = [
        Line(
            [
                Cell(capitalised(say(f"flag.{flag}")), note=say(f"flag_rule.{flag}")),
                *(shown(dossier.statements[end], flag) for end in dossier.recent),
            ]
        )
        for flag in FLAGS
    ]
    return Table([Column(say("verdict.flag")), *dossier.columns(dossier.recent)], lines)
