-- One row per statement and known item, as reported, beside the prior period's amount.
with numbers as (
    select
        company_id,
        scope,
        period_end,
        prior_period_end,
        months,
        currency,
        -- Whatever is not an item falls away in the join below, so no list of items is kept here.
        try_cast(
            columns(* exclude (company_id, scope, period_end, prior_period_end, months, currency)) as double
        )  -- noqa: AL03
    from statements
),

long as (
    unpivot numbers
    on columns(* exclude (company_id, scope, period_end, prior_period_end, months, currency))
    into name item value amount
)

select
    long.company_id,
    long.scope,
    long.period_end,
    long.prior_period_end,
    long.months,
    long.currency,
    items.section,
    long.item,
    items.position,
    items.label_pl,
    items.label_en,
    long.amount,
    -- A window, not a self-join: a step that is read twice is computed for all companies, whatever the filter.
    list_extract(
        list(long.amount) over same_item, list_position(list(long.period_end) over same_item, long.prior_period_end)
    ) as prior_amount
from long
inner join items on long.item = items.item
window same_item as (partition by long.company_id, long.scope, long.item order by long.period_end)
