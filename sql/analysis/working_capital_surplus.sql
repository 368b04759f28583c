-- One row per statement: working capital against the demand for it, and how the surplus moved.
with balances as (
    select
        company_id,
        scope,
        period_end,
        prior_period_end,
        settled(working_capital) as working_capital,
        settled(inventories + trade_receivables - trade_payables) as demand,
        settled(working_capital - (inventories + trade_receivables - trade_payables)) as surplus,
        nullif(concat_ws(
            '; ',
            case when current_assets is null then 'missing current_assets' end,
            case when short_term_liabilities is null then 'missing short_term_liabilities' end,
            case when inventories is null then 'missing inventories' end,
            case when trade_receivables is null then 'missing trade_receivables' end,
            case when trade_payables is null then 'missing trade_payables' end
        ), '') as reason
    from internal.quantities
),

paired as (
    select
        *,
        list_extract(
            list(surplus) over own, list_position(list(period_end) over own, prior_period_end)
        ) as prior_surplus
    from balances
    window own as (partition by company_id, scope order by period_end)
),

moved as (
    select
        *,
        settled(surplus - prior_surplus) as change,
        -- Against the size of the prior figure, so that a deeper shortfall is a fall too.
        ratio(surplus - prior_surplus, abs(prior_surplus)) as change_rate
    from paired
)

select
    company_id,
    scope,
    period_end,
    working_capital,
    demand,
    surplus,
    change,
    change_rate,
    case when change > 0 then 'better' when change < 0 then 'worse' when change = 0 then 'unchanged' end as direction,
    case
        when round(abs(change_rate), 9) <= 0.05 then 'slight'
        when round(abs(change_rate), 9) <= 0.30 then 'material'
        when change_rate is not null then 'major'
    end as change_size,
    reason
from moved
