-- One row per statement and line of its balance sheet and income statement, as reported: change, index and share.
-- A section that came without lines, as from the plain table, has a row per item.
with layouts as (
    select distinct
        company_id,
        scope,
        period_end,
        section,
        form
    from statement_lines
    where section in ('balance_sheet', 'income_statement')
),

ever_stated as (
    select
        company_id,
        scope,
        section,
        form,
        line,
        arg_max(position, period_end) as position,
        arg_max(depth, period_end) as depth,
        arg_max(label, period_end) as label,
        arg_max(label_en, period_end) as label_en,
        arg_max(item, period_end) as item
    from statement_lines
    group by all
),

gaps as (
    select distinct
        company_id,
        period_end
    from data_issues
    where code = 'missing_parts'
),

plain as (
    select
        amounts.company_id,
        amounts.scope,
        amounts.period_end,
        amounts.section,
        'items' as form,
        amounts.item as line,
        amounts.position,
        case
            when amounts.item in ('total_assets', 'total_equity_and_liabilities') then 0
            when amounts.item in ('fixed_assets', 'current_assets', 'other_assets') then 1
            when amounts.item in ('equity', 'liabilities_and_provisions') then 1
            when amounts.item in ('trade_receivables', 'cash') then 3
            when amounts.item in ('short_term_loans', 'trade_payables', 'special_funds') then 3
            when amounts.section = 'balance_sheet' then 2
            when amounts.item in ('revenue', 'operating_costs', 'profit_on_sales', 'operating_profit') then 0
            when amounts.item in ('other_operating_income', 'other_operating_costs') then 0
            when amounts.item in ('financial_income', 'financial_costs', 'profit_before_tax') then 0
            when amounts.item in ('income_tax', 'other_profit_charges', 'net_profit') then 0
            else 1
        end as depth,
        amounts.label_pl as label,
        amounts.label_en,
        amounts.item,
        amounts.amount,
        amounts.prior_amount as prior_item_amount
    from item_amounts as amounts
    -- Not an anti join, which a filter on the company would not reach.
    left join internal.stored_lines as stored
        on
            amounts.company_id = stored.company_id and amounts.scope = stored.scope
            and amounts.period_end = stored.period_end and amounts.section = stored.section
    where amounts.section in ('balance_sheet', 'income_statement') and stored.line is null
),

filled as (
    select
        ever_stated.*,
        layouts.period_end,
        amounts.prior_amount as prior_item_amount,
        coalesce(
            stated.amount,
            amounts.amount,
            -- A statutory line that is left out is 0, unless the filing gives totals without their parts.
            case when form_lines.line is not null and ever_stated.item is null and gaps.company_id is null then 0 end
        ) as amount
    from layouts
    inner join ever_stated
        on
            layouts.company_id = ever_stated.company_id and layouts.scope = ever_stated.scope
            and layouts.section = ever_stated.section and layouts.form = ever_stated.form
    left join statement_lines as stated
        on
            ever_stated.company_id = stated.company_id and layouts.scope = stated.scope
            and layouts.period_end = stated.period_end and layouts.section = stated.section
            and ever_stated.line = stated.line
    left join item_amounts as amounts
        on
            ever_stated.company_id = amounts.company_id and layouts.scope = amounts.scope
            and layouts.period_end = amounts.period_end and ever_stated.item = amounts.item
    left join internal.form_lines on ever_stated.form = form_lines.form and ever_stated.line = form_lines.line
    left join gaps on ever_stated.company_id = gaps.company_id and layouts.period_end = gaps.period_end

    union all by name

    select *
    from plain
),

paired as (
    select
        filled.*,
        own.prior_period_end,
        own.months,
        own.currency,
        filled.section = 'balance_sheet' or own.months = earlier.months as is_like_for_like,
        case filled.section when 'balance_sheet' then own.total_assets else own.revenue end as total,
        -- Line codes mean other things in another form, so across forms only items are compared.
        coalesce(
            list_extract(
                list(filled.amount) over same_line,
                list_position(list(filled.period_end) over same_line, own.prior_period_end)
            ),
            filled.prior_item_amount
        ) as prior_amount
    from filled
    inner join statements as own
        on filled.company_id = own.company_id and filled.scope = own.scope and filled.period_end = own.period_end
    left join statements as earlier
        on
            own.company_id = earlier.company_id
            and own.scope = earlier.scope
            and own.prior_period_end = earlier.period_end
    where filled.amount is not null
    window same_line as (
        partition by filled.company_id, filled.scope, filled.section, filled.form, filled.line
        order by filled.period_end
    )
)

select
    company_id,
    scope,
    period_end,
    prior_period_end,
    months,
    currency,
    section,
    form,
    line,
    position,
    depth,
    label,
    label_en,
    item,
    amount,
    prior_amount,
    settled(amount - prior_amount) as change,
    case when is_like_for_like then 100 * ratio(amount, prior_amount) end as change_index,
    ratio(amount, total) as share,
    case
        when prior_period_end is null then 'no prior period'
        when prior_amount is null then 'the prior period lacks this line'
        when not is_like_for_like then 'the periods differ in length'
        when prior_amount <= 0 then 'the prior amount is zero or negative'
    end as reason
from paired
