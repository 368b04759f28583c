-- One row per statement: the Wilcox liquidation value, the amounts that it is made of, and its change.
select
    own.company_id,
    own.scope,
    own.period_end,
    own.short_term_investments,
    own.short_term_receivables,
    own.inventories,
    settled(own.total_assets - own.short_term_investments - own.short_term_receivables - own.inventories)
        as remaining_assets,
    own.short_term_liabilities,
    own.long_term_liabilities,
    settled(own.liquidation_value) as liquidation_value,
    settled(own.liquidation_value - earlier.liquidation_value) as change,
    nullif(concat_ws(
        '; ',
        case when own.total_assets is null then 'missing total_assets' end,
        case when own.short_term_investments is null then 'missing short_term_investments' end,
        case when own.short_term_receivables is null then 'missing short_term_receivables' end,
        case when own.inventories is null then 'missing inventories' end,
        case when own.short_term_liabilities is null then 'missing short_term_liabilities' end,
        case when own.long_term_liabilities is null then 'missing long_term_liabilities' end
    ), '') as reason
from internal.quantities as own
left join internal.quantities as earlier
    on own.company_id = earlier.company_id and own.scope = earlier.scope and own.prior_period_end = earlier.period_end
