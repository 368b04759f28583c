-- A quotient; unknown where the denominator is zero or negative.
create macro ratio(numerator, denominator) as numerator / positive(denominator);
