-- One row per statement and known cost by nature, as reported: its share of operating costs.
select
    costs.company_id,
    costs.scope,
    costs.period_end,
    costs.item,
    costs.position,
    costs.label_pl,
    costs.label_en,
    costs.amount,
    statements.operating_costs,
    ratio(costs.amount, statements.operating_costs) as share
from item_amounts as costs
inner join statements
    on
        costs.company_id = statements.company_id
        and costs.scope = statements.scope
        and costs.period_end = statements.period_end
where
    costs.item in (
        'depreciation', 'materials_and_energy', 'external_services', 'taxes_and_fees', 'wages', 'social_security',
        'other_costs_by_nature', 'cost_of_goods_resold'
    )
