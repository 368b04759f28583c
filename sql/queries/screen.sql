-- One row per company: its latest period as of a date, and its holdings. Holdings without a statement are there too.
with by_krs as (
    select
        krs,
        min(company_id) as company_id
    from companies
    where krs is not null
    group by krs
),

held as (
    select
        coalesce(by_id.company_id, by_krs.company_id, portfolios.company_id) as company_id,
        sum(portfolios.exposure) as exposure,
        string_agg(distinct portfolios.portfolio, ', ' order by portfolios.portfolio) as portfolio,
        string_agg(distinct portfolios.owner, ', ' order by portfolios.owner) as owner
    from portfolios
    left join companies as by_id on portfolios.company_id = by_id.company_id
    left join by_krs on replace(portfolios.company_id, 'KRS', '') = by_krs.krs
    where getvariable('portfolio') is null or lower(portfolios.portfolio) = lower(getvariable('portfolio'))
    group by all
),

latest as (
    select *
    from risk_flags
    where is_latest and not getvariable('is_dated')

    union all

    select *
    from risk_flags
    where getvariable('is_dated') and period_end <= getvariable('as_of')
    qualify row_number() over (partition by company_id order by period_end desc, scope desc) = 1
)

select
    coalesce(latest.company_id, held.company_id) as company_id,
    latest.company_name,
    latest.sector,
    latest.scope,
    latest.period_end,
    coalesce(latest.risk_level, 'unknown') as risk_level,
    latest.risk_basis,
    latest.models_at_risk,
    latest.models_voting,
    latest.default_probability,
    latest.rating,
    latest.is_probability_approximate,
    latest.has_negative_equity,
    latest.has_capital_loss,
    latest.is_over_indebted,
    latest.going_concern_doubt,
    latest.has_negative_liquidation_value,
    latest.period_end is not null as has_statement,
    latest.period_end < months_before(getvariable('as_of'), 18) as is_stale,
    held.exposure,
    held.portfolio,
    held.owner,
    latest.reason_1,
    latest.reason_2,
    latest.reason_3
from latest
full join held on latest.company_id = held.company_id
where
    (getvariable('portfolio') is null or held.company_id is not null)
    and (
        getvariable('sector') is null
        or starts_with(replace(lower(latest.sector), '.', ''), replace(lower(getvariable('sector')), '.', ''))
    )
    and list_contains(getvariable('levels'), coalesce(latest.risk_level, 'unknown'))
