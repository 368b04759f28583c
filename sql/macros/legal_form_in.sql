-- The Polish legal form named in some lower-case text without diacritics. Partnerships come first, because their
-- names hold their partner's form: a "sp. z o.o. sp. k." is a partnership.
create macro legal_form_in(words) as case
    when regexp_matches(words, 'komandytowo|\bs\.? ?k\.? ?a\b') then 'S.K.A.'
    when regexp_matches(words, 'komandytowa|\bsp(\.|olka)? ?k(om)?\b|\bs\. ?k\b') then 'sp. k.'
    when regexp_matches(words, '\bjawna\b|\bsp(\.|olka)? ?j\b') then 'sp. j.'
    when regexp_matches(words, 'prosta sp(\.|olka) ?akcyjna|\bp\. ?s\. ?a\b|\bpsa$') then 'P.S.A.'
    when regexp_matches(words, '\bsp(\.|olka)?[ _]?z[ _.]?o[ _.]*o\b|ograniczona odpowiedzialnoscia') then 'sp. z o.o.'
    when regexp_matches(words, 'sp(\.|olka) ?akcyjna|\bs\. ?a\b|(^| )s ?a($|,| w )') then 'S.A.'
end;
