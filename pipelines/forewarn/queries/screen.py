"""The screen: each company's latest verdict, riskiest first."""

from dataclasses import dataclass
from datetime import date

from duckdb import DuckDBPyRelation

from forewarn.dictionary.verdicts import LEVELS
from forewarn.engine import Database, sql_text
from forewarn.errors import UsageError
from forewarn.record.warehouse import Warehouse

_TYPES = {"as_of": "date", "is_dated": "boolean", "portfolio": "varchar", "sector": "varchar", "levels": "varchar[]"}
LATEST_FIRST = "period_recency(has_accounts, period_end, scope) desc"
RISKIEST_FIRST = (
    "risk_rank(risk_level) desc, default_probability desc nulls last, "
    "ratio(models_at_risk, models_voting) desc nulls last, company_id"
)


@dataclass(frozen=True)
class Filters:
    levels: tuple[str, ...] = LEVELS
    portfolio: str | None = None
    sector: str | None = None
    as_of: date | None = None


def screen(db: Database, filters: Filters) -> DuckDBPyRelation:
    """Also leaves the rows, unordered, in the temporary table `screen`, which the functions below read."""
    if filters.portfolio is not None:
        names = [name for (name,) in db.execute("select distinct portfolio from portfolios order by 1").fetchall()]
        if filters.portfolio.lower() not in map(str.lower, names):
            known = ", ".join(names) or "none; put a file in the warehouse's portfolios/ and run again"
            raise UsageError(f"no portfolio '{filters.portfolio}' (portfolios: {known})")
    values = {
        "as_of": filters.as_of or date.today(),
        "is_dated": filters.as_of is not None,
        "portfolio": filters.portfolio,
        "sector": filters.sector,
        "levels": list(filters.levels),
    }
    for name, value in values.items():
        db.execute(f"set variable {name} = cast(? as {_TYPES[name]})", [value])
    db.execute(f"create or replace temporary table screen as {sql_text('queries/screen')}")
    return db.sql(f"from screen order by {RISKIEST_FIRST}")


def totals_by_level(db: Database) -> DuckDBPyRelation:
    return db.sql("""
        select
            risk_level,
            count(*) as companies,
            sum(default_probability) as expected_defaults,
            sum(exposure) as exposure,
            sum(exposure * default_probability) as expected_exposure_in_default
        from screen
        group by risk_level
        order by risk_rank(risk_level) desc
    """)


def silent_holdings(db: Database) -> DuckDBPyRelation:
    """Holdings with no statement or a stale one, largest first."""
    return db.sql("""
        select company_id, company_name, period_end as last_statement, exposure, portfolio, owner
        from screen
        where portfolio is not null and is_stale is not false
        order by exposure desc nulls last, company_id
    """)


def changes(db: Database, run_id: int) -> DuckDBPyRelation:
    """One run's alerts about the screened companies, the worst news first."""
    return db.sql(f"""
        select alerts.*, risk_level, default_probability, exposure, owner
        from alerts inner join screen using (company_id)
        where run_id = {run_id:d}
        order by kind in ('risk_up', 'new_flag', 'risk_unknown') desc, {RISKIEST_FIRST},
            kind, alerts.period_end, alerts.after
    """)


def last_run(db: Database, warehouse: Warehouse | None) -> int:
    """The manifest also knows of runs that found nothing new and left a large database as it was."""
    manifest = warehouse.read_manifest() if warehouse else None
    return manifest.last_run if manifest else int(db.execute("select max(run_id) from runs").fetchall()[0][0])
