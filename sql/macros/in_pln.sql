-- For terms that depend on size, which mean nothing in another currency.
create macro in_pln(amount, currency) as case when currency = 'PLN' then amount end;
