-- Weekdays, periods and intervals.

-- From 1, on the day that starts the territory's week.
CREATE OR REPLACE FUNCTION @day_of_week(moment timestamp, monday boolean) RETURNS int LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT CASE WHEN monday THEN extract(isodow FROM moment) ELSE extract(dow FROM moment) + 1 END::int
$$;

CREATE OR REPLACE FUNCTION @next_day(moment timestamp, day int, monday boolean)
RETURNS timestamp LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF day NOT BETWEEN 1 AND 7 THEN
        PERFORM @fail(1846, 'no day of the week has that name');
    END IF;
    RETURN moment + ((day - @day_of_week(moment, monday) + 13) % 7 + 1) * interval '1 day';
END $$;

CREATE OR REPLACE FUNCTION @zone_offset(name text) RETURNS interval LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    name := upper(name);
    IF name !~ '^(GMT|NST|[AECMPYHB][SD]T)$' THEN
        PERFORM @fail(1857, format('NEW_TIME knows no time zone %L', name));
    END IF;
    RETURN CASE name WHEN 'GMT' THEN 0 WHEN 'NST' THEN -3.5
                     ELSE (name LIKE '_DT')::int - strpos('AECMPYHB', left(name, 1)) - 3 END * interval '1 hour';
END $$;

-- TRUNC of a date, or if `nearest` is set, ROUND.
CREATE OR REPLACE FUNCTION @shorten_date(moment timestamp, period text, nearest boolean, monday boolean)
RETURNS timestamp LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    name text := upper(btrim(period));
    unit text := CASE WHEN name IN ('CC', 'SCC') THEN 'century'
                      WHEN name ~ '^(S?YYYY|S?YEAR|Y{1,3}|RR|RRRR)$' THEN 'year'
                      WHEN name = 'Q' THEN 'quarter'
                      WHEN name IN ('MONTH', 'MON', 'MM', 'RM') THEN 'month'
                      WHEN name IN ('DDD', 'DD', 'J') THEN 'day'
                      WHEN name IN ('HH', 'HH12', 'HH24') THEN 'hour'
                      WHEN name = 'MI' THEN 'minute' END;
    start timestamp := date_trunc(coalesce(unit, 'day'), moment);
    size interval := CASE WHEN unit IS NULL THEN '7 days' WHEN unit = 'quarter' THEN '3 months' ELSE '1 ' || unit END;
    half interval := CASE unit WHEN 'quarter' THEN '1 month 15 days' ELSE size / 2 END;
    days_back int := CASE WHEN unit IS NOT NULL THEN 0
                          WHEN name = 'WW' THEN (extract(doy FROM moment)::int - 1) % 7
                          WHEN name = 'W' THEN (extract(day FROM moment)::int - 1) % 7
                          WHEN name IN ('IW', 'DAY', 'DY', 'D') THEN @day_of_week(moment, monday OR name = 'IW') - 1 END;
BEGIN
    IF name ~ '^IY{0,3}$' THEN
        moment := CASE WHEN nearest THEN date_trunc('year', moment + interval '6 months') + interval '3 days' ELSE moment END;
        RETURN date_trunc('week', moment) - (extract(week FROM moment) - 1) * interval '7 days';
    ELSIF days_back IS NULL THEN
        PERFORM @fail(1899, format('a date cannot be rounded to %L', period));
    END IF;
    start := start - days_back * interval '1 day';
    RETURN CASE WHEN nearest AND moment >= start + half THEN start + size ELSE start END;
END $$;

CREATE OR REPLACE FUNCTION @two_digits(number bigint) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT CASE WHEN abs(number) < 10 THEN '0' ELSE '' END || abs(number)
$$;

CREATE OR REPLACE FUNCTION @write_months(months bigint) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT CASE WHEN months < 0 THEN '-' ELSE '+' END || @two_digits(months / 12) || '-' || @two_digits(months % 12)
$$;

CREATE OR REPLACE FUNCTION @write_days(span interval) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT CASE WHEN span < '0' THEN '-' ELSE '+' END || @two_digits(extract(day FROM span)::bigint)
           || to_char(greatest(span, -span), ' HH24:MI:SS.US')
$$;

-- Gives the text of an interval at least so many leading digits, and exactly so many in its fraction.
CREATE OR REPLACE FUNCTION @with_digits(written text, least_digits int, fraction int) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT part[1] || lpad(part[2], greatest(least_digits, length(part[2])), '0') || part[3]
           || CASE WHEN fraction > 0 THEN '.' || rpad(part[4], fraction, '0') ELSE '' END
      FROM regexp_match(written, '^(.)0*([0-9]+)([- ][0-9:]+)[.]?([0-9]*)') AS part
$$;

-- Reads an interval of years and months, or of days and time, in SQL's form or in that of ISO 8601.
CREATE OR REPLACE FUNCTION @read_interval(subject text, years boolean) RETURNS interval LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    plain boolean := subject !~ '^\s*-?P';
    fields numeric[] := regexp_match(subject, CASE
        WHEN plain AND years THEN '^\s*[-+]?\s*([0-9]+)\s*-\s*([0-9]+)\s*$'
        WHEN plain THEN '^\s*[-+]?\s*([0-9]+) +([0-9]+)\s*:\s*([0-9]+)\s*:\s*([0-9]+\.?[0-9]*|\.[0-9]+)\s*$'
        WHEN years THEN '^\s*-?P(?=\S)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:[0-9]+D)?(?:T(?:[0-9]+H)?(?:[0-9]+M)?(?:[0-9.]+S)?)?\s*$'
        ELSE '^\s*-?P(?=\S)(?:([0-9]+)D)?(?:T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+\.?[0-9]*|\.[0-9]+)S)?)?\s*$' END);
    error int := CASE WHEN fields IS NULL THEN 1867 WHEN NOT plain THEN NULL WHEN years AND fields[2] > 11 THEN 1843
                      WHEN fields[2] > 23 THEN 1850 WHEN fields[3] > 59 THEN 1851 WHEN fields[4] >= 60 THEN 1852 END;
    direction int := CASE WHEN subject ~ '^\s*-' THEN -1 ELSE 1 END;
BEGIN
    IF error IS NOT NULL THEN
        PERFORM @fail(error, format('%L is not an interval of this kind', subject));
    END IF;
    fields := array_replace(fields, NULL, 0::numeric);
    IF years THEN
        RETURN direction * (fields[1] * 12 + fields[2]) * interval '1 month';
    END IF;
    RETURN direction * justify_hours(make_interval(0, 0, 0, fields[1]::int, fields[2]::int, fields[3]::int, fields[4]));
END $$;
