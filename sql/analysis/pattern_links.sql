-- One row per statement, chain and link of the pattern inequalities: whether the next index is the higher one.
with chains (chain, measures) as (
    values
    ('assets', ['M/R', 'P/M', 'P/R', 'Z/P', 'Z/M', 'Z/R']),
    ('wages', ['W/R', 'P/W', 'P/R', 'Z/P', 'Z/M', 'Z/R'])
),

placed as (
    select
        indices.*,
        chains.chain,
        list_position(chains.measures, indices.measure) as link
    from pattern_indices as indices
    inner join chains on list_contains(chains.measures, indices.measure)
)

select
    company_id,
    scope,
    period_end,
    chain,
    link,
    measure as lower_measure,
    lead(measure) over along as higher_measure,
    growth_index as lower_index,
    lead(growth_index) over along as higher_index,
    -- Rounded, so that equal indices stay equal.
    round(lead(growth_index) over along - growth_index, 9) > 0 as is_holding
from placed
window along as (partition by company_id, scope, period_end, chain order by link)
qualify lead(measure) over along is not null
