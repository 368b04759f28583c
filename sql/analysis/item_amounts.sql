-- One row per statement and known item, as reported, beside the prior period's amount.
with numbers as not materialized (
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

long as not materialized (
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
    earlier.amount as prior_amount
from long
inner join items on long.item = items.item
left join long as earlier
    on
        long.company_id = earlier.company_id and long.scope = earlier.scope
        and long.prior_period_end = earlier.period_end and long.item = earlier.item
