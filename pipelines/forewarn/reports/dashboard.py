"""The portfolio dashboard. All but the list of companies is summed in SQL, over the `screen` table."""

import re
from dataclasses import dataclass, replace
from datetime import date

from duckdb import DuckDBPyRelation

from forewarn.dictionary.verdicts import ALERT_KINDS, LEVELS
from forewarn.engine import Database
from forewarn.queries.screen import Filters, changes, silent_holdings, totals_by_level
from forewarn.queries.tracing import Row, records
from forewarn.reports.charts import LEVEL_COLOURS
from forewarn.reports.document import (
    TONES,
    Block,
    Bullets,
    Cell,
    Column,
    Document,
    Figure,
    Figures,
    Line,
    Section,
    Style,
    Table,
    Text,
    Tiles,
    note,
    verdict_cell,
)
from forewarn.reports.language import Language
from forewarn.reports.listing import MOST_LISTED
from forewarn.reports.reference import Reference

_MOST_ROWS = 20
_MOST_FIGURES = 3
_SUMS: dict[str, Style] = {
    "companies": "whole",
    "expected_defaults": "decimal",
    "exposure": "whole",
    "expected_exposure_in_default": "whole",
}


@dataclass(frozen=True)
class Dashboard:
    db: Database
    reference: Reference
    filters: Filters
    last_run: int
    anchors: dict[str, str]  # of the companies whose pages are in the file

    @property
    def say(self) -> Language:
        return self.reference.say

    def document(self) -> Document:
        say, filters = self.say, self.filters
        details = [
            say("dashboard.as_of", day=say.day(filters.as_of or date.today())),
            filters.portfolio and say("dashboard.portfolio", name=filters.portfolio),
            filters.sector and say("company.sector", sector=filters.sector),
        ]
        totals = _rows(totals_by_level(self.db))
        parts = {"companies": [Text(say("dashboard.empty"))]} if not totals else self._parts(totals)
        sections = [Section(key, say(f"dashboard.{key}"), list(blocks)) for key, blocks in parts.items() if blocks]
        subtitle = " · ".join(filter(None, details))
        return Document("forewarn", say("dashboard.title"), subtitle, sections, self.reference.footer)

    def _parts(self, totals: list[Row]) -> dict[str, list[Block]]:
        return {
            "levels": self._levels(totals),
            "companies": [note(self.say("listing.about"))],
            "changes": self._changes(),
            "sectors": self._sectors(),
            "silent": self._silent(),
            "omissions": self._omissions(),
        }

    def _levels(self, totals: list[Row]) -> list[Block]:
        say = self.say
        by_level = {level: dict.fromkeys(_SUMS) | {"companies": 0} for level in LEVELS}
        by_level |= {row["risk_level"]: row for row in totals}
        sums = {
            name: sum(row[name] or 0 for row in totals)
            for name in _SUMS
            if any(row[name] is not None for row in totals)
        }
        tiles = {say("sum.companies"): Cell(sums["companies"], "whole")}
        for level in ("high", "watch"):
            count = by_level[level]["companies"] or 0
            share = say("dashboard.share", share=say.number(100 * count / sums["companies"], "tenths"))
            tiles[say(f"dashboard.tile_{level}")] = Cell(count, "whole", TONES[level], note=share)
        if "expected_defaults" in sums:
            tiles[say("sum.expected_defaults")] = Cell(
                sums["expected_defaults"], "decimal", note=say("dashboard.in_a_year")
            )
        if "exposure" in sums:
            high = say("dashboard.at_high", amount=say.short(by_level["high"]["exposure"] or 0))
            tiles[say("sum.exposure")] = Cell(say.short(sums["exposure"]), note=high)

        labels, colours = [say(f"level.{level}") for level in LEVELS], [LEVEL_COLOURS[level] for level in LEVELS]
        charted: dict[str, Style] = {"companies": "whole", "exposure": "amount"}
        figures = [
            Figure(
                "bars",
                say(f"dashboard.{name}_chart"),
                labels,
                {name: [row[name] or 0 for row in by_level.values()]},
                style,
                colours,
            )
            for name, style in charted.items()
            if sums.get(name)
        ]
        lines = [
            Line([verdict_cell(row["risk_level"], say(f"level.{row['risk_level']}")), *_sum_cells(row, list(sums))])
            for row in totals
        ]
        lines.append(Line([Cell(say("word.total")), *_sum_cells(sums, list(sums))], kind="strong"))
        columns = [Column(say("verdict.level")), *(Column(say(f"sum.{name}"), True) for name in sums)]
        return [Tiles(tiles), Figures(figures), Table(columns, lines)]

    def _changes(self) -> list[Block]:
        say = self.say
        # A night with nothing new should not hide the last news.
        newest = "select max(run_id) from alerts semi join screen using (company_id)"
        run_id = self.db.execute(newest).fetchall()[0][0]
        blocks: list[Block] = [Text(say("changes.none", run=self.last_run))] if run_id != self.last_run else []
        if run_id is None:
            return blocks
        alerts = changes(self.db, run_id)
        counts = dict(alerts.aggregate("kind, count(*)").fetchall())
        kinds = [kind for kind in ALERT_KINDS if kind in counts]
        summary = ", ".join(f"{say(f'changes.{kind}_count')} ({say.number(counts[kind], 'whole')})" for kind in kinds)
        finished = self.db.execute("select finished_at::date from runs where run_id = ?", [run_id]).fetchall()[0][0]
        blocks.append(Text(say("changes.summary", run=run_id, day=say.day(finished), summary=summary)))
        # On a first run every company is new, and the list above has them all.
        is_first = self.db.execute("select min(run_id) from alerts").fetchall()[0][0] == run_id
        news = alerts.filter("kind != 'new_company'" + ("" if is_first else " or \"after\" in ('high', 'watch')"))
        lines = [
            Line(
                [
                    self._company(alert),
                    Cell(say.day(alert["period_end"])),
                    self._change(alert),
                    Cell(say.get(f"cause.{alert['cause']}", alert["cause"])),
                    verdict_cell(alert["risk_level"], say(f"level.{alert['risk_level']}")),
                ]
            )
            for alert in _rows(news.limit(_MOST_ROWS))
        ]
        titles = ["listing.company", "listing.period", "changes.change", "word.reason", "verdict.level"]
        if lines:
            blocks += [Table([Column(say(title)) for title in titles], lines), *self._more(news, "screen --changed")]
        return blocks

    def _change(self, alert: Row) -> Cell:
        say, kind = self.say, alert["kind"]
        if kind == "new_flag":
            return Cell(say("changes.new_flag", flag=say.get(f"flag.{alert['after']}", alert["after"])))
        if kind == "restated":
            before, after = (
                dict(re.findall(r"(\w+) (-?[\d.]*\d|\w+)", alert[side] or "")) for side in ("before", "after")
            )
            figures = [
                f"{say.names([item])} {_restated(say, amount)} → {_restated(say, after.get(item, ''))}"
                for item, amount in before.items()
            ]
            return Cell(
                say("changes.restated"),
                note="; ".join([*figures[:_MOST_FIGURES], *"…"[: len(figures) > _MOST_FIGURES]]),
            )
        levels = {side: say(f"level.{alert[side] or 'unknown'}").lower() for side in ("before", "after")}
        return Cell(say(f"changes.{kind}", **levels))

    def _sectors(self) -> list[Block]:
        say = self.say
        counts = ", ".join(f"count(*) filter (where risk_level = '{level}') as {level}_count" for level in LEVELS)
        sectors = self.db.sql(f"""
            select
                peer_group, count(*) as companies, {counts}, sum(default_probability) as expected_defaults,
                sum(exposure) as exposure, sum(exposure * default_probability) as expected_exposure_in_default
            from screen left join peer_groups using (company_id)
            group by peer_group
            order by high_count desc, watch_count desc, companies desc, peer_group
        """)
        rows = _rows(sectors.limit(_MOST_ROWS))
        if all(row["peer_group"] is None for row in rows):
            return [note(say("sectors.none"))]
        sums = [name for name in list(_SUMS)[1:] if any(row[name] is not None for row in rows)]
        lines = [
            Line(
                [
                    Cell(_sector_name(say, row["peer_group"]), "path"),
                    Cell(row["companies"], "whole"),
                    *(Cell(row[f"{level}_count"], "whole") for level in LEVELS),
                    Cell(f"{say.number(100 * row['high_count'] / row['companies'], 'whole')}%"),
                    *_sum_cells(row, sums),
                ]
            )
            for row in rows
        ]
        titles = ["sum.companies", *(f"level.{level}" for level in LEVELS), "sectors.high_share"]
        columns = [Column(say(title), True) for title in [*titles, *(f"sum.{name}" for name in sums)]]
        return [Table([Column(say("listing.sector")), *columns], lines), *self._more(sectors, "screen --sector")]

    def _silent(self) -> list[Block]:
        say, holdings = self.say, silent_holdings(self.db)
        lines = [
            Line(
                [
                    self._company(row),
                    Cell(say.day(row["last_statement"]) if row["last_statement"] else say("listing.no_statement")),
                    Cell(row["owner"] or ""),
                    Cell(row["exposure"], "whole"),
                ]
            )
            for row in _rows(holdings.limit(_MOST_ROWS))
        ]
        columns = [
            Column(say(f"listing.{name}"), name == "exposure") for name in ("company", "period", "owner", "exposure")
        ]
        return (
            [Text(say("dashboard.silent_are")), Table(columns, lines), *self._more(holdings, "screen")] if lines else []
        )

    def _omissions(self) -> list[Block]:
        say = self.say
        (counts,) = records(
            self.db,
            """
            select
                count(*) as companies,
                count(*) - count(default_probability) as unrated,
                count(*) filter (where is_stale) as stale,
                case when count(exposure) > 0 then count(*) - count(exposure) else 0 end as unexposed,
                (select count(*) from data_issues where severity = 'rejected') as rejected
            from screen
            """,
        )
        shown = {name: say.number(count, "whole") for name, count in counts.items()}
        sentences = [say(f"omitted.{name}", count=shown[name]) for name in list(counts)[1:] if counts[name]]
        if len(self.anchors) < counts["companies"]:
            sentences.insert(0, say("omitted.pages", count=len(self.anchors), total=shown["companies"]))
        if counts["companies"] > MOST_LISTED:
            sentences.insert(0, say("omitted.rows", count=say.number(MOST_LISTED, "whole"), total=shown["companies"]))
        if self.filters.as_of:
            sentences.append(say("omitted.later"))
        blocks: list[Block] = [Bullets([*sentences, say("verdict.flags_note")])]
        rated = "select mode(scorecard) from risk_flags where is_latest"
        if counts["unrated"] < counts["companies"] and (scorecard := self.db.execute(rated).fetchall()[0][0]):
            blocks.append(note(f"{say('omitted.expected')} {self.reference.probability_caveat(scorecard)}"))
        return blocks

    def _company(self, row: Row) -> Cell:
        named = Cell(row["company_name"], note=row["company_id"]) if row["company_name"] else Cell(row["company_id"])
        return replace(named, link=self.anchors.get(row["company_id"], ""))

    def _more(self, rows: DuckDBPyRelation, command: str) -> list[Block]:
        total = rows.count("*").fetchall()[0][0]
        words = self.say("dashboard.more", shown=_MOST_ROWS, total=self.say.number(total, "whole"), command=command)
        return [note(words)] if total > _MOST_ROWS else []


def _rows(relation: DuckDBPyRelation) -> list[Row]:
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


def _sum_cells(row: Row, names: list[str]) -> list[Cell]:
    return [Cell(row[name], _SUMS[name]) for name in names]


def _sector_name(say: Language, group: str | None) -> str:
    if group is None:
        return say("sectors.not_given")
    return say("sectors.division", code=group) if re.fullmatch(r"\d\d", group) else group


def _restated(say: Language, amount: str) -> str:
    return say.number(float(amount) if re.fullmatch(r"-?\d+(\.\d+)?", amount) else None, "amount")
