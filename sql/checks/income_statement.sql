-- One row per step of an income statement that does not follow from the lines above it.
with compared as (
    select
        income_statement_source as source,
        company_id,
        period_end,
        mismatch(
            'profit_on_sales', profit_on_sales, 'revenue - operating_costs', revenue - operating_costs, revenue
        ) as sales,
        mismatch(
            'operating_profit', operating_profit,
            'profit_on_sales with other operating items',
            profit_on_sales + other_operating_income - other_operating_costs, revenue
        ) as operations,
        mismatch(
            'profit_before_tax', profit_before_tax,
            'operating_profit with financial items', operating_profit + financial_income - financial_costs, revenue
        ) as before_tax,
        mismatch(
            'net_profit', net_profit,
            'profit_before_tax less tax', profit_before_tax - income_tax - or_zero(other_profit_charges), revenue
        ) as after_tax,
        case
            when least(operating_costs, cost_of_sales, depreciation, interest_expense) < 0
                then 'operating_costs, cost_of_sales, depreciation or interest_expense is negative'
        end as signs
    from statements
)

select
    source,
    company_id,
    period_end,
    case when test = 'signs' then 'negative_amount' else 'income_does_not_tie' end as code,
    message
from compared
unpivot (message for test in (sales, operations, before_tax, after_tax, signs))
