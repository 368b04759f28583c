-- One row per statement: the tests that one balance date can answer. Null where a figure is unknown.
select
    quantities.company_id,
    quantities.scope,
    quantities.period_start,
    quantities.period_end,
    quantities.months,
    quantities.is_comparative,
    quantities.going_concern_doubt,
    companies.company_name,
    companies.sector,
    quantities.equity < 0 as has_negative_equity,
    -- Commercial Companies Code, art. 233 and 397. The loss is the period's own, not a year's.
    settled(
        -(quantities.prior_years_result + coalesce(quantities.reported_net_profit, quantities.net_profit))
        - quantities.supplementary_capital - quantities.reserve_capital
        - quantities.share_capital / case companies.legal_form when 'sp. z o.o.' then 2 when 'S.A.' then 3 end
    ) > 0 as has_capital_loss,
    -- Bankruptcy Law, art. 11(2) and (5).
    settled(
        quantities.total_liabilities - or_zero(quantities.related_party_liabilities) - quantities.total_assets
    ) > 0 as has_excess_debt,
    settled(quantities.liquidation_value) < 0 as has_negative_liquidation_value
from internal.quantities
inner join companies on quantities.company_id = companies.company_id
