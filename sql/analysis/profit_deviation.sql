-- One row per statement and line of its income statement: what the line would be had it moved with revenue, less
-- what it is. A positive deviation is good news in a cost, and bad news in an income or a profit.
with indexed as (
    select
        flows.*,
        ratio(own.revenue, earlier.revenue) as revenue_index,
        case
            when flows.prior_period_end is null then 'no prior period'
            when own.revenue is null then 'missing revenue'
            when earlier.revenue is null then 'missing revenue of the prior period'
            when earlier.revenue <= 0 then 'prior_revenue is zero or negative'
            when flows.prior_amount is null then flows.reason
        end as why_unknown
    from structure_and_dynamics as flows
    inner join statements as own
        on flows.company_id = own.company_id and flows.scope = own.scope and flows.period_end = own.period_end
    left join statements as earlier
        on
            own.company_id = earlier.company_id
            and own.scope = earlier.scope
            and own.prior_period_end = earlier.period_end
    where flows.section = 'income_statement'
)

select
    company_id,
    scope,
    period_end,
    prior_period_end,
    form,
    line,
    position,
    depth,
    label,
    label_en,
    item,
    prior_amount,
    amount,
    revenue_index,
    prior_amount * revenue_index as expected_amount,
    settled(prior_amount * revenue_index - amount) as deviation,
    why_unknown as reason
from indexed
