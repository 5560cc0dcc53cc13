-- The REGEXP_ functions, which PostgreSQL has only from version 15 on.

-- Translates an Oracle pattern that is not known until the statement runs.
CREATE OR REPLACE FUNCTION @pattern(pattern text, flags text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    result text;
    token text;
    depth int := 0;
    repeatable boolean := false;
BEGIN
    flags := coalesce(flags, '');
    IF pattern IS NULL THEN
        RETURN NULL;
    ELSIF flags !~ '^[icnmx]*$' THEN
        PERFORM @fail(1760, 'a match parameter is not one of i, c, n, m and x');
    END IF;
    result := '(?' || CASE WHEN flags ~ 'i[^c]*$' THEN 'i' ELSE '' END || CASE WHEN flags ~ 'm' THEN 'w)' ELSE 's)' END;
    FOR token IN SELECT (regexp_matches(pattern, '\[\^?\]?(?:\[:[a-z]+:\]|[^]])*\]|\\.?|\{[0-9]+,?[0-9]*\}|.', 'g'))[1] LOOP
        CONTINUE WHEN (flags ~ 'x' AND token ~ '^\s$') OR (token IN ('*', '+', '?') AND NOT repeatable);
        depth := depth + (token = '(')::int - (token = ')')::int;
        EXIT WHEN depth < 0;
        IF token = '[' THEN
            PERFORM @fail(12726, 'a bracket of the regular expression is not closed');
        ELSIF token ~ '^\\[1-9]' THEN
            PERFORM @fail(3001, 'endexec does not support a back reference inside a regular expression');
        END IF;
        result := result || CASE
            WHEN token = '.' AND flags !~ 'n' THEN '[^\n]'
            WHEN token ~ '^\[' THEN replace(token, '\', '\\')
            WHEN token = '\d' THEN '[0-9]'
            WHEN token = '\D' THEN '[^0-9]'
            WHEN token IN ('\z', '\Z') THEN '\Z'
            WHEN token ~ '^\\[wWsSA]' THEN token
            WHEN token ~ '^\\(\w|$)' THEN substr(token, 2)
            WHEN token = '{' OR (token ~ '^\{' AND NOT repeatable) THEN '\' || token
            ELSE token END;
        repeatable := token NOT IN ('(', '|', '^');
    END LOOP;
    IF depth <> 0 THEN
        PERFORM @fail(12725, 'the parentheses of the regular expression do not pair up');
    END IF;
    RETURN result;
END $$;

-- Each match from the character `start` on: its place, and its groups, of which the first is all of it.
CREATE OR REPLACE FUNCTION @matches(subject text, pattern text, start int)
RETURNS TABLE (place int, groups text[]) LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    whole text := regexp_replace(pattern, '^(\(\?[a-z]+\))(.*)$', '\1(\2)');
    gaps text[];
    seen int := 0;
BEGIN
    IF start < 1 THEN
        PERFORM @outside_domain(start);
    ELSIF start > length(subject) THEN
        RETURN;
    END IF;
    subject := substr(subject, start);
    gaps := string_to_array(regexp_replace(subject, pattern, chr(1), 'g'), chr(1));
    place := start;
    FOR groups IN SELECT regexp_matches(subject, whole, 'g') LOOP
        seen := seen + 1;
        place := place + length(gaps[seen]);
        RETURN NEXT;
        place := place + length(groups[1]);
    END LOOP;
END $$;

CREATE OR REPLACE FUNCTION @regexp_count(subject text, pattern text, start int)
RETURNS bigint LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT count(*) FROM @matches(subject, pattern, start)
$$;

CREATE OR REPLACE FUNCTION @regexp_substr(subject text, pattern text, start int, nth int, part int)
RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF nth < 1 OR part < 0 THEN
        PERFORM @outside_domain(least(nth, part));
    END IF;
    RETURN (SELECT nullif(groups[part + 1], '') FROM @matches(subject, pattern, start) OFFSET nth - 1 LIMIT 1);
END $$;

-- Before version 15 the server does not say where a group matched. Text that occurs once in the match shows it.
CREATE OR REPLACE FUNCTION @regexp_instr(subject text, pattern text, start int, nth int, after int, part int)
RETURNS int LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    hit record;
    found_text text;
BEGIN
    IF nth < 1 OR after < 0 OR part < 0 THEN
        PERFORM @outside_domain(least(nth, after, part));
    END IF;
    SELECT * INTO hit FROM @matches(subject, pattern, start) OFFSET nth - 1 LIMIT 1;
    found_text := hit.groups[part + 1];
    IF found_text IS NULL THEN
        RETURN 0;
    ELSIF part > 0 AND @instr(hit.groups[1], found_text, 1, 2) > 0 THEN
        IF current_setting('server_version_num')::int < 150000 THEN
            PERFORM @fail(3001, 'endexec does not support REGEXP_INSTR of a group before PostgreSQL 15');
        END IF;
        RETURN start - 1 + regexp_instr(substr(subject, start), pattern, 1, nth, least(after, 1), '', part);
    END IF;
    RETURN hit.place + strpos(hit.groups[1], found_text) - 1 + least(after, 1) * length(found_text);
END $$;

CREATE OR REPLACE FUNCTION @regexp_replace(subject text, pattern text, replacement text, start int, nth int)
RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    result text := '';
    copied int := 1;
    hit record;
    token text;
BEGIN
    IF num_nulls(subject, start, nth) > 0 THEN
        RETURN NULL;
    ELSIF nth < 0 AND pattern IS NOT NULL THEN
        PERFORM @outside_domain(nth);
    END IF;
    FOR hit IN SELECT * FROM @matches(subject, pattern, start) OFFSET greatest(nth - 1, 0) LIMIT CASE WHEN nth > 0 THEN 1 END LOOP
        result := result || substr(subject, copied, hit.place - copied);
        FOR token IN SELECT (regexp_matches(replacement, '\\[1-9\\]?|[^\\]+', 'g'))[1] LOOP
            result := result || CASE WHEN token ~ '^\\[1-9]' THEN coalesce(hit.groups[right(token, 1)::int + 1], '')
                                     WHEN token = '\\' THEN '\' ELSE token END;
        END LOOP;
        copied := hit.place + length(hit.groups[1]);
    END LOOP;
    RETURN nullif(result || substr(subject, copied), '');
END $$;
