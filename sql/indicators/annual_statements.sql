-- One row per statement, with its flows over a year.
select
    *,
    'reported' as flow_basis
from statements
where months = 12

union all by name

select *
from internal.odd_length_statements
