-- NaN and infinity compare above every threshold, so they must never reach one.
create macro finite(amount) as case when isfinite(amount) then amount end;
