-- One row per statement: what brings its flows to the prices of the company's latest year.
-- A period belongs to the year that it ends in. The rates are taken to be Poland's, so only PLN is restated.
with periods as (
    select
        company_id,
        scope,
        period_end,
        currency,
        year(period_end) as year,
        max(year(period_end)) over (partition by company_id, scope) as price_year
    from statements
),

compounded as (
    select
        periods.company_id,
        periods.scope,
        periods.period_end,
        periods.currency,
        periods.price_year,
        count(inflation.percent) = max(periods.price_year - periods.year) as has_every_rate,
        coalesce(product(1 + inflation.percent / 100), 1) as factor
    from periods
    left join inflation on periods.year < inflation.year and periods.price_year >= inflation.year
    group by all
)

select
    company_id,
    scope,
    period_end,
    price_year,
    case when has_every_rate then in_pln(factor, currency) end as price_factor,
    case
        when currency != 'PLN' then 'wrong currency: needs PLN'
        when not has_every_rate then 'an inflation rate is missing'
    end as reason
from compounded
