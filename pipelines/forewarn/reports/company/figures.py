"""The charts of a company's structure and results. A chart with nothing to show is named, not drawn."""

from dataclasses import replace

from forewarn.reports.company.dossier import Dossier
from forewarn.reports.document import Block, Figure, Figures, Section, Style, note
from forewarn.reports.language import uncapitalised

_ASSETS = ("fixed_assets", "inventories", "short_term_receivables", "short_term_investments", "short_term_prepayments")
_FINANCING = ("equity", "provisions", "long_term_liabilities", "short_term_liabilities", "accruals")
_LIQUIDITY = ("current_ratio", "strict_quick_ratio", "cash_ratio")
_PROFITABILITY = ("return_on_assets", "net_margin", "sales_margin")
_ROUNDING = 0.0005

Series = dict[str, list[float | None]]


def picture_section(dossier: Dossier) -> Section:
    say = dossier.say
    costs = dossier.pivot("cost_structure", "item")
    cost_items = sorted(costs, key=lambda item: next(iter(costs[item].values()))["position"])
    figures = {
        "assets": _shares(dossier, _asset_items(dossier), "total_assets"),
        "financing": _shares(dossier, _financing_items(dossier), "total_assets"),
        "revenue": _amounts(dossier, "revenue"),
        "net_profit": _amounts(dossier, "net_profit"),
        "liquidity": _ratios(dossier, _LIQUIDITY, "decimal"),
        "profitability": _ratios(dossier, _PROFITABILITY, "percent"),
        # On thin equity it dwarfs the other returns, so it stands apart.
        "return_on_equity": replace(_ratios(dossier, ("return_on_equity",), "percent"), kind="columns"),
        # Depreciation alone, from a cash flow statement, is no structure.
        "costs": _shares(dossier, cost_items if len(cost_items) > 1 else [], "operating_costs"),
    }
    currency = say.currency(dossier.latest["currency"])
    titles = {key: say(f"chart.{key}", currency=currency) for key in figures}
    drawn = [replace(figure, title=titles[key]) for key, figure in figures.items() if figure.series]
    blocks: list[Block] = [Figures(drawn)] if drawn else []
    if absent := [uncapitalised(titles[key]) for key, figure in figures.items() if not figure.series]:
        blocks.append(note(say("chart.absent", charts="; ".join(absent))))
    return Section("charts", say("chart.title"), blocks)


def _is_stated(dossier: Dossier, items: tuple[str, ...]) -> bool:
    return any(dossier.latest[item] for item in items)


def _asset_items(dossier: Dossier) -> list[str]:
    return list(_ASSETS) if _is_stated(dossier, _ASSETS[1:]) else ["fixed_assets", "current_assets"]


def _financing_items(dossier: Dossier) -> list[str]:
    if _is_stated(dossier, ("long_term_liabilities", "short_term_liabilities")):
        return list(_FINANCING)
    return [
        "equity",
        "liabilities_and_provisions" if dossier.latest["liabilities_and_provisions"] else "total_liabilities",
    ]


def _figure(dossier: Dossier, series: Series, style: Style) -> Figure:
    shown = {name: values for name, values in series.items() if any(values)}
    return Figure("lines", "", [dossier.label(end) for end in dossier.recent], shown, style)


def _shares(dossier: Dossier, items: list[str], total: str) -> Figure:
    statements = [dossier.statements[end] for end in dossier.recent]
    series: Series = {
        dossier.say.label(item): [
            row[item] / row[total] if row[item] is not None and (row[total] or 0) > 0 else None for row in statements
        ]
        for item in items
    }
    if any(any(values) for values in series.values()):
        rests = [1 - sum(filter(None, shares)) if any(shares) else 0 for shares in zip(*series.values(), strict=True)]
        series[dossier.say("chart.remainder")] = [rest if rest > _ROUNDING else None for rest in rests]
    return replace(_figure(dossier, series, "percent"), kind="shares")


def _amounts(dossier: Dossier, item: str) -> Figure:
    series = {dossier.say.label(item): [dossier.statements[end][item] for end in dossier.recent]}
    return replace(_figure(dossier, series, "amount"), kind="columns")


def _ratios(dossier: Dossier, names: tuple[str, ...], style: Style) -> Figure:
    ratios = dossier.pivot("key_ratios", "ratio")
    labels = {row["ratio"]: row[f"label_{dossier.say.code}"] for row in dossier.reference.key_ratios}
    return _figure(
        dossier, {labels[name]: [ratios[name][end]["value"] for end in dossier.recent] for name in names}, style
    )
