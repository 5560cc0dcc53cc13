-- Functions of text that need a loop.

CREATE OR REPLACE FUNCTION @instr(subject text, wanted text, start int, nth int)
RETURNS int LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    place int := CASE WHEN start < 0 THEN length(subject) + start + 1 ELSE start END;
    offset_found int;
BEGIN
    IF nth < 1 THEN
        PERFORM @outside_domain(nth);
    END IF;
    WHILE place > 0 LOOP
        IF start > 0 THEN
            offset_found := strpos(substr(subject, place), wanted);
            EXIT WHEN offset_found = 0;
            place := place + offset_found - 1;
        END IF;
        IF starts_with(substr(subject, place), wanted) THEN
            nth := nth - 1;
            IF nth = 0 THEN
                RETURN place;
            END IF;
        END IF;
        place := place + sign(start)::int;
    END LOOP;
    RETURN 0;
END $$;

-- The text with a filler after each character for every byte that it takes beyond its first.
CREATE OR REPLACE FUNCTION @spread(subject text, encoding text) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT CASE WHEN @size(subject, encoding) = length(subject) THEN subject
                ELSE (SELECT string_agg(rpad(letter, @size(letter, encoding), chr(1)), '')
                        FROM unnest(string_to_array(subject, NULL)) letter) END
$$;

CREATE OR REPLACE FUNCTION @instrb(subject text, wanted text, start int, nth int, encoding text)
RETURNS int LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT @instr(@spread(subject, encoding), @spread(wanted, encoding), start, nth)
$$;

-- The bytes of a character that is cut become blanks.
CREATE OR REPLACE FUNCTION @substrb(subject text, start int, count int, encoding text)
RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    skipped bigint := CASE WHEN start < 0 THEN @size(subject, encoding) + start ELSE greatest(start, 1) - 1 END;
    place int := 0;
    part text := '';
    letter text;
    width int;
    kept int;
BEGIN
    IF skipped < 0 THEN
        RETURN NULL;
    END IF;
    FOREACH letter IN ARRAY string_to_array(subject, NULL) LOOP
        width := @size(letter, encoding);
        kept := greatest(least(place + width, skipped + count) - greatest(place, skipped), 0);
        part := part || CASE WHEN kept = width THEN letter ELSE repeat(' ', kept) END;
        place := place + width;
    END LOOP;
    RETURN nullif(part, '');
END $$;

-- Gives back a pattern of LIKE, once it is known to use its escape character as Oracle demands.
CREATE OR REPLACE FUNCTION @like_pattern(pattern text, mark text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF length(mark) <> 1 THEN
        PERFORM @fail(1425, 'ESCAPE takes exactly one character');
    ELSIF strpos(replace(replace(replace(pattern, mark || mark, ''), mark || '%', ''), mark || '_', ''), mark) > 0 THEN
        PERFORM @fail(1424, 'the escape character must stand before %, _ or itself');
    END IF;
    RETURN pattern;
END $$;

CREATE OR REPLACE FUNCTION @soundex(subject text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    letters text := nullif(upper(regexp_replace(subject, '[^A-Za-z]', '', 'g') COLLATE "C"), '');
    codes text := translate(letters, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', '0123012-02245501262301-202');
BEGIN
    codes := regexp_replace(left(codes, 1) || replace(substr(codes, 2), '-', ''), '(.)\1+', '\1', 'g');
    RETURN rpad(left(letters, 1) || replace(substr(codes, 2), '0', ''), 4, '0');
END $$;

CREATE OR REPLACE FUNCTION @asciistr(subject text) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT string_agg(CASE WHEN code < 128 AND code <> 92 THEN chr(code)
                           WHEN code < 65536 THEN '\' || upper(lpad(to_hex(code), 4, '0'))
                           ELSE upper('\' || to_hex(55232 + code / 1024) || '\' || to_hex(56320 + code % 1024)) END, '')
      FROM (SELECT ascii(unnest(string_to_array(subject, NULL))) AS code) letters
$$;
