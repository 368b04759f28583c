"""One company's analysis: the verdict, the models, the going-concern analysis and the sources."""

from forewarn.reports.company.dossier import Dossier
from forewarn.reports.company.figures import picture_section
from forewarn.reports.company.lines import statements_section
from forewarn.reports.company.methods import methods_section
from forewarn.reports.company.models import grid_section, terms_section
from forewarn.reports.company.ratios import ratios_section
from forewarn.reports.company.sources import sources_section
from forewarn.reports.company.verdict import verdict_section
from forewarn.reports.document import Document

_SECTIONS = (
    verdict_section,
    grid_section,
    terms_section,
    picture_section,
    ratios_section,
    statements_section,
    methods_section,
    sources_section,
)


def company_document(dossier: Dossier) -> Document:
    say, company, latest = dossier.say, dossier.company, dossier.latest
    is_id_shown = company["company_id"] in {company["nip"], f"KRS{company['krs']}"} or not company["company_name"]
    details = [
        None if is_id_shown else company["company_id"],
        company["nip"] and f"NIP {company['nip']}",
        company["krs"] and f"KRS {company['krs']}",
        company["sector"] and say("company.sector", sector=company["sector"]),
        say(f"scope.{latest['scope']}"),
        f"{say.day(latest['period_start'])} – {say.day(latest['period_end'])}",
        say("company.currency", currency=latest["currency"]),
    ]
    return Document(
        say("company.kicker"),
        company["company_name"] or company["company_id"],
        " · ".join(filter(None, details)),
        [section for build in _SECTIONS if (section := build(dossier)).blocks],
        dossier.reference.footer,
    )
