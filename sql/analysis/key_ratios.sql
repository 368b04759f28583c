-- One row per statement and key ratio: its value against its norm, or why it has none.
with long as (
    select *
    from key_figures
    unpivot include nulls (
        value for ratio in (columns(* exclude (company_id, scope, period_end, currency, flow_basis)))
    )
),

numbers as (
    select
        company_id,
        scope,
        period_end,
        try_cast(columns(* exclude (company_id, scope, period_end)) as double)  -- noqa: AL03
    from internal.quantities
),

stated as (
    select
        company_id,
        scope,
        period_end,
        list(item) as known,
        list(item) filter (where amount > 0) as above_zero
    from numbers
    unpivot (amount for item in (columns(* exclude (company_id, scope, period_end))))
    group by all
)

select
    long.company_id,
    long.scope,
    long.period_end,
    long.ratio,
    definitions.category,
    definitions.unit,
    long.value,
    case
        when round(long.value, 9) < definitions.norm_low then 'below'
        when round(long.value, 9) > definitions.norm_high then 'above'
        when long.value is not null and definitions.norm_low is not null then 'within'
    end as against_norm,
    long.flow_basis = 'scaled' and long.value is not null
    and list_has_any(definitions.inputs, (
        select list(items.item) from items
        where items.kind = 'flow'
    ))
        as is_approximate,
    -- noqa: disable=RF02
    case
        when long.value is null
            then array_to_string([
                case
                    when not list_contains(stated.known, name) then 'missing ' || name
                    when
                        list_contains(definitions.denominators, name)
                        and list_contains(stated.above_zero, name) is not true
                        then name || ' is zero or negative'
                end
                for name in definitions.inputs
            ], '; ')
    end as reason
    -- noqa: enable=RF02
from long
inner join key_ratio_definitions as definitions on long.ratio = definitions.ratio
inner join stated
    on long.company_id = stated.company_id and long.scope = stated.scope and long.period_end = stated.period_end
