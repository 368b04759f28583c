"""Writes each kind of report from an open warehouse."""

from datetime import date
from pathlib import Path

from forewarn.engine import Database
from forewarn.queries.screen import Filters, screen
from forewarn.reports.company import company_document
from forewarn.reports.company.dossier import Subject, gather, latest_subject
from forewarn.reports.dashboard import Dashboard
from forewarn.reports.html import write_html
from forewarn.reports.listing import listing_data
from forewarn.reports.reference import read_reference


def write_company(
    db: Database, company_id: str, target: Path, lang: str, scope: str | None, as_of: date | None
) -> None:
    """As a workbook if the name ends in .xlsx, else as a page."""
    is_workbook = target.suffix.lower() == ".xlsx"
    reference = read_reference(db, lang)
    (dossier,) = gather(db, reference, [latest_subject(db, company_id, scope, as_of)], as_of, is_complete=is_workbook)
    document = company_document(dossier)
    if is_workbook:
        from forewarn.reports.workbook import write_workbook

        write_workbook(target, document, reference.say)
    else:
        write_html(target, "company.html", reference.say, content=document)


def write_dashboard(db: Database, target: Path, lang: str, filters: Filters, last_run: int, page_count: int) -> None:
    """The pages of the `page_count` riskiest companies go inside the file, so that no link can break."""
    reference = read_reference(db, lang)
    riskiest = screen(db, filters).filter("has_statement").project("company_id, scope, period_end").limit(page_count)
    subjects = [Subject(*row) for row in riskiest.fetchall()]
    anchors = {subject.company_id: f"company{rank}" for rank, subject in enumerate(subjects, start=1)}
    dossiers = gather(db, reference, subjects, filters.as_of) if subjects else []
    write_html(
        target,
        "dashboard.html",
        reference.say,
        content=Dashboard(db, reference, filters, last_run, anchors).document(),
        listing=listing_data(db, reference.say, anchors),
        pages={anchors[dossier.subject.company_id]: company_document(dossier) for dossier in dossiers},
    )
