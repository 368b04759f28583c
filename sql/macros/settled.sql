-- Clears floating-point dust from a sum of amounts, so that a true zero is not taken for a tiny denominator.
create macro settled(amount) as round(amount, 4);
