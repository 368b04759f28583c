-- One row per statement and measure of the pattern inequalities, on yearly flows, with its growth index.
-- P is revenue, M tangible assets, R employees, W wages and Z net profit.
with measures as not materialized (
    select
        company_id,
        scope,
        period_end,
        prior_period_end,
        flow_basis,
        unnest([  -- noqa: AL03
            { 'name': 'M/R', 'top': tangible_assets, 'base': employees, 'items': ['tangible_assets', 'employees'] },
            { 'name': 'W/R', 'top': wages, 'base': employees, 'items': ['wages', 'employees'] },
            { 'name': 'P/M', 'top': revenue, 'base': tangible_assets, 'items': ['revenue', 'tangible_assets'] },
            { 'name': 'P/W', 'top': revenue, 'base': wages, 'items': ['revenue', 'wages'] },
            { 'name': 'P/R', 'top': revenue, 'base': employees, 'items': ['revenue', 'employees'] },
            { 'name': 'Z/P', 'top': net_profit, 'base': revenue, 'items': ['net_profit', 'revenue'] },
            { 'name': 'Z/M', 'top': net_profit, 'base': tangible_assets, 'items': ['net_profit', 'tangible_assets'] },
            { 'name': 'Z/R', 'top': net_profit, 'base': employees, 'items': ['net_profit', 'employees'] }
        ], max_depth := 2)
    from internal.quantities
)

select
    own.company_id,
    own.scope,
    own.period_end,
    own.name as measure,
    ratio(own.top, own.base) as value,
    ratio(ratio(own.top, own.base), ratio(earlier.top, earlier.base)) as growth_index,
    'scaled' in (own.flow_basis, coalesce(earlier.flow_basis, '')) as is_approximate,
    case
        when own.top is null then 'missing ' || own.items[1]
        when own.base is null then 'missing ' || own.items[2]
        when own.base <= 0 then own.items[2] || ' is zero or negative'
        when own.prior_period_end is null then 'no prior period'
        when earlier.top is null then 'missing ' || own.items[1] || ' of the prior period'
        when earlier.base is null then 'missing ' || own.items[2] || ' of the prior period'
        when earlier.top <= 0 or earlier.base <= 0 then 'the prior amount is zero or negative'
    end as reason
from measures as own
left join measures as earlier
    on
        own.company_id = earlier.company_id
        and own.scope = earlier.scope
        and own.prior_period_end = earlier.period_end
        and own.name = earlier.name
