-- The amount where it is above zero, else unknown.
create macro positive(amount) as case when amount > 0 then amount end;
