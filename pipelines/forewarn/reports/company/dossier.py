"""Gathers from the published views all that a company's report shows."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from forewarn.engine import Database, fetch, quote_text
from forewarn.errors import ForewarnError
from forewarn.queries.screen import LATEST_FIRST
from forewarn.queries.terms import term_contributions
from forewarn.queries.tracing import Row, records
from forewarn.reports.document import Column, Style
from forewarn.reports.language import Language
from forewarn.reports.reference import Reference

# As many as fit across a sheet of A4.
_RECENT, _COMPARED = 5, 3
_VIEWS = (
    "companies",
    "data_issues",
    "statements",
    "risk_flags",
    "scores",
    "structure_and_dynamics",
    "cost_structure",
    "price_factors",
    "constant_prices",
    "profit_deviation",
    "key_ratios",
    "liquidation_values",
    "working_capital_surplus",
    "pattern_indices",
    "pattern_links",
    "pattern_grades",
)


@dataclass(frozen=True)
class Subject:
    company_id: str
    scope: str
    period_end: date


@dataclass(frozen=True)
class Dossier:
    reference: Reference
    subject: Subject
    company: Row
    views: dict[str, list[Row]]  # the company's rows, in every scope and period
    as_of: date
    stale_before: date
    is_complete: bool  # every period and line, for a workbook

    @property
    def say(self) -> Language:
        return self.reference.say

    @cached_property
    def statements(self) -> dict[date, Row]:
        """Oldest first, with their risk flags. Amounts in another currency cannot stand beside the latest ones."""
        own = {row["period_end"]: row for row in self.views["statements"] if row["scope"] == self.subject.scope}
        flags = {row["period_end"]: row for row in self.views["risk_flags"] if row["scope"] == self.subject.scope}
        last = own[self.subject.period_end]
        ends = [end for end in sorted(own) if end <= last["period_end"] and own[end]["currency"] == last["currency"]]
        return {end: own[end] | flags[end] for end in ends}

    @property
    def end(self) -> date:
        return self.subject.period_end

    @property
    def latest(self) -> Row:
        return self.statements[self.end]

    @property
    def prior(self) -> Row | None:
        return self.statements.get(self.latest["prior_period_end"])

    @property
    def recent(self) -> list[date]:
        return list(self.statements)[0 if self.is_complete else -_RECENT :]

    @property
    def compared(self) -> list[date]:
        """The latest period and those that it is compared with, which for a quarter are not its neighbours."""
        chain = [self.end]
        while earlier := self.statements[chain[-1]]["prior_period_end"]:
            chain.append(earlier)
        ends = list(dict.fromkeys([*chain, *reversed(self.statements)]))
        return sorted(ends if self.is_complete else ends[:_COMPARED])

    @cached_property
    def amount_style(self) -> Style:
        """A statement in thousands has no use for two more zeros."""
        amounts = [row["amount"] for row in self.rows("structure_and_dynamics")]
        return "whole" if all(amount == round(amount) for amount in amounts) else "amount"

    def rows(self, view: str, end: date | None = None) -> list[Row]:
        ends = self.statements if end is None else {end}
        return [row for row in self.views[view] if row["scope"] == self.subject.scope and row["period_end"] in ends]

    def by_period(self, view: str) -> dict[date, Row]:
        return {row["period_end"]: row for row in self.rows(view)}

    def pivot(self, view: str, key: str) -> dict[str, dict[date, Row]]:
        table: dict[str, dict[date, Row]] = defaultdict(dict)
        for row in self.rows(view):
            table[row[key]][row["period_end"]] = row
        return table

    def label(self, end: date) -> str:
        return self.say.period(end, self.statements[end]["months"])

    def columns(self, ends: list[date], group: str = "") -> list[Column]:
        return [Column(self.label(end), is_number=True, group=group) for end in ends]

    def money(self, amount: float, is_short: bool = False) -> str:
        return self.say.money(amount, self.latest["currency"], is_short)


def latest_subject(db: Database, company_id: str, scope: str | None, as_of: date | None) -> Subject:
    """As on the screen, a company's own statement beats its group's."""
    query = f"select scope, period_end from risk_flags where company_id = ? order by {LATEST_FIRST}"
    stored = db.execute(query, [company_id]).fetchall()
    for stored_scope, end in stored:
        if scope in {None, stored_scope} and end <= (as_of or date.max):
            return Subject(company_id, stored_scope, end)
    listed = ", ".join(f"{end} ({stored_scope})" for stored_scope, end in stored)
    raise ForewarnError(f"{company_id} has no such statement; it has {listed}")


def gather(
    db: Database, reference: Reference, subjects: list[Subject], as_of: date | None, is_complete: bool = False
) -> list[Dossier]:
    ids = _listed({subject.company_id for subject in subjects})
    with _excerpt(db, ids) as excerpt:
        found = {view: records(excerpt, f"from {view}") for view in _VIEWS}
        found["indicators"] = records(
            excerpt, "select company_id, scope, period_end, flow_basis, flow_periods from indicators"
        )
        found["terms"] = term_contributions(fetch(excerpt, "from indicators"), reference.models).to_dicts()
    found["sector_percentiles"] = _percentiles(db, ids, _listed({subject.period_end.year for subject in subjects}))
    files = {row[name] for row in found["statements"] for name in row if name.endswith("source")} - {None}
    of_files = records(db, "from data_issues where company_id is null and list_contains(?, source)", list(files))

    as_of = as_of or date.today()
    stale_before = db.execute("select stale_before(?::date)", [as_of]).fetchall()[0][0]
    dossiers = []
    for subject in subjects:
        views = {view: [row for row in rows if row["company_id"] == subject.company_id] for view, rows in found.items()}
        views["file_issues"] = of_files
        dossiers.append(Dossier(reference, subject, views["companies"][0], views, as_of, stale_before, is_complete))
    return dossiers


def _listed(values: set[str] | set[int]) -> str:
    return ", ".join(sorted(map(quote_text, values)))


def _percentiles(db: Database, ids: str, years: str) -> list[Row]:
    whose = f"company_id in ({ids})"
    groups = {group for (group,) in db.execute(f"select peer_group from peer_groups where {whose}").fetchall()}
    if not groups:
        return []
    return records(
        db, f"from sector_percentiles where peer_group in ({_listed(groups)}) and year in ({years}) and {whose}"
    )


@contextmanager
def _excerpt(db: Database, ids: str) -> Iterator[Database]:
    """A copy of the warehouse, in memory, with only some companies: a list of them is not pushed through joins."""
    published = db.execute("select current_database()").fetchall()[0][0]
    copy = db.cursor()
    copy.execute(f"attach ':memory:' as excerpt; copy from database {published} to excerpt (schema)")
    tables = """
        select table_schema || '.' || table_name, bool_or(column_name = 'company_id')
        from information_schema.tables
        inner join information_schema.columns using (table_catalog, table_schema, table_name)
        where table_catalog = 'excerpt' and table_type = 'BASE TABLE'
        group by all
    """
    for table, is_by_company in copy.execute(tables).fetchall():
        condition = f"where company_id in ({ids})" if is_by_company else ""
        copy.execute(f"insert into excerpt.{table} from {published}.{table} {condition}")
    copy.execute("use excerpt")
    try:
        yield copy
    finally:
        copy.close()
        db.execute("detach excerpt")
