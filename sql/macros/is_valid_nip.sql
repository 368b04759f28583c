-- Ten digits, the last of which is the weighted sum of the others modulo 11.
create macro is_valid_nip(nip) as case
    when regexp_full_match(nip, '[0-9]{10}')
        then (
            6 * ascii(nip[1]) + 5 * ascii(nip[2]) + 7 * ascii(nip[3]) + 2 * ascii(nip[4]) + 3 * ascii(nip[5])
            + 4 * ascii(nip[6]) + 5 * ascii(nip[7]) + 6 * ascii(nip[8]) + 7 * ascii(nip[9]) - 45 * ascii('0')
        ) % 11 = ascii(nip[10]) - ascii('0')
    else false
end;
