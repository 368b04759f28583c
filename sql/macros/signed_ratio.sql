-- A quotient whose denominator may be negative; unknown where it is zero.
create macro signed_ratio(numerator, denominator) as numerator / nullif(denominator, 0);
