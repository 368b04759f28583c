-- One row per statement and measure of the pattern inequalities, on yearly flows, with its growth index.
-- P is revenue, M tangible assets, R employees, W wages and Z net profit.
with measures as (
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
),

placed as (
    select
        *,
        list_position(list(period_end) over own, prior_period_end) as prior_place,
        list(top) over own as tops,
        list(base) over own as bases,
        list(flow_basis) over own as flow_bases
    from measures
    window own as (partition by company_id, scope, name order by period_end)
)

select
    company_id,
    scope,
    period_end,
    name as measure,
    ratio(top, base) as value,
    ratio(ratio(top, base), ratio(tops[prior_place], bases[prior_place])) as growth_index,
    'scaled' in (flow_basis, coalesce(flow_bases[prior_place], '')) as is_approximate,
    case
        when top is null then 'missing ' || items[1]
        when base is null then 'missing ' || items[2]
        when base <= 0 then items[2] || ' is zero or negative'
        when prior_period_end is null then 'no prior period'
        when tops[prior_place] is null then 'missing ' || items[1] || ' of the prior period'
        when bases[prior_place] is null then 'missing ' || items[2] || ' of the prior period'
        when tops[prior_place] <= 0 or bases[prior_place] <= 0 then 'the prior amount is zero or negative'
    end as reason
from placed
