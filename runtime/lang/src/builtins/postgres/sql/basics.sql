-- Helpers that the others build on. In these files an at sign stands for the schema and stem of a helper's name.
-- Each helper has a twin in Rust, and the differential test holds the two together.

-- It is volatile so that the planner never calls it ahead of time.
CREATE OR REPLACE FUNCTION @fail(number int, message text) RETURNS int LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'ORA-%: %', lpad(number::text, 5, '0'), message;
END $$;

CREATE OR REPLACE FUNCTION @outside_domain(argument numeric) RETURNS int LANGUAGE sql AS $$
    SELECT @fail(1428, 'the function is not defined for the argument ' || argument)
$$;

CREATE OR REPLACE FUNCTION @greatest(items anyarray) RETURNS anyelement LANGUAGE sql IMMUTABLE AS $$
    SELECT item FROM unnest(items) item ORDER BY item DESC NULLS FIRST LIMIT 1
$$;

CREATE OR REPLACE FUNCTION @least(items anyarray) RETURNS anyelement LANGUAGE sql IMMUTABLE AS $$
    SELECT item FROM unnest(items) item ORDER BY item NULLS FIRST LIMIT 1
$$;

-- The length in bytes of an encoding, or with none, in characters.
CREATE OR REPLACE FUNCTION @size(subject text, encoding text) RETURNS int LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN encoding IS NULL OR encoding IN ('LATIN1', 'LATIN9', 'WIN1252') THEN length(subject)
                WHEN encoding = 'UTF8' THEN octet_length(subject)
                WHEN encoding = 'SJIS' THEN length(regexp_replace(subject, '[^\x01-\x7F\uFF61-\uFF9F]', '..', 'g'))
                ELSE length(regexp_replace(subject, '[^\x01-\x7F]', '..', 'g')) END
$$;

-- Text that is too long fails with the message, or with none is cut.
CREATE OR REPLACE FUNCTION @fit_text(subject text, maximum int, encoding text, padded boolean, message text)
RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF message IS NOT NULL AND @size(subject, encoding) > maximum THEN
        PERFORM @fail(12899, message);
    END IF;
    subject := left(subject, maximum);
    WHILE @size(subject, encoding) > maximum LOOP
        subject := left(subject, -1);
    END LOOP;
    RETURN nullif(subject || CASE WHEN padded THEN repeat(' ', maximum - @size(subject, encoding)) ELSE '' END, '');
END $$;

CREATE OR REPLACE FUNCTION @fit_raw(bytes bytea, maximum int, message text)
RETURNS bytea LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF length(bytes) > maximum THEN
        PERFORM @fail(12899, message);
    END IF;
    RETURN bytes;
END $$;

CREATE OR REPLACE FUNCTION @read_hex(digits text, error int) RETURNS bytea LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF digits !~ '^[0-9A-Fa-f]*$' THEN
        PERFORM @fail(error, 'the text is not hexadecimal');
    END IF;
    RETURN decode(repeat('0', length(digits) % 2) || digits, 'hex');
END $$;

-- For the keys of indexes. The server's own TO_CHAR can depend on the locale, though with our masks it does not.
CREATE OR REPLACE FUNCTION @to_char(value anyelement, mask text) RETURNS text LANGUAGE sql IMMUTABLE AS $$
  SELECT pg_catalog.to_char(value, mask)
$$;
