-- One row per statement and line of its income statement: what the line would be had it moved with revenue, less
-- what it is. A positive deviation is good news in a cost, and bad news in an income or a profit.
with indexed as (
    select
        flows.*,
        ratio(revenue.amount, revenue.prior_amount) as revenue_index,
        case
            when flows.prior_period_end is null then 'no prior period'
            when revenue.amount is null then 'missing revenue'
            when revenue.prior_amount is null then 'missing revenue of the prior period'
            when revenue.prior_amount <= 0 then 'prior_revenue is zero or negative'
            when flows.prior_amount is null then flows.reason
        end as why_unknown
    from structure_and_dynamics as flows
    left join item_amounts as revenue
        on
            flows.company_id = revenue.company_id and flows.scope = revenue.scope
            and flows.period_end = revenue.period_end and revenue.item = 'revenue'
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
    prior_amount * revenue_index - amount as deviation,
    why_unknown as reason
from indexed
