-- One row per statement: what brings its flows, and its prior period's, to the prices of the company's latest year.
-- A period belongs to the year that it ends in. The rates are taken to be Poland's, so only PLN is restated.
with periods as (
    select
        company_id,
        scope,
        period_end,
        currency,
        year(period_end) as year,
        coalesce(year(prior_period_end), year(period_end)) as prior_year,
        prior_period_end is not null as has_prior,
        max(year(period_end)) over (partition by company_id, scope) as price_year
    from statements
),

compounded as (
    select
        periods.*,
        count(*) filter (where inflation.year > periods.year) as rates,
        count(inflation.year) as prior_rates,
        coalesce(product(1 + inflation.percent / 100) filter (where inflation.year > periods.year), 1) as factor,
        coalesce(product(1 + inflation.percent / 100), 1) as prior_factor
    from periods
    left join inflation on periods.prior_year < inflation.year and periods.price_year >= inflation.year
    group by all
)

select
    company_id,
    scope,
    period_end,
    price_year,
    case when rates = price_year - year then in_pln(factor, currency) end as price_factor,
    case
        when has_prior and prior_rates = price_year - prior_year then in_pln(prior_factor, currency)
    end as prior_price_factor,
    case
        when currency != 'PLN' then 'wrong currency: needs PLN'
        when prior_rates != price_year - prior_year then 'an inflation rate is missing'
    end as reason
from compounded
