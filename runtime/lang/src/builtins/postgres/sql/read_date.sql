-- Text to dates and timestamps, with any mask, as leniently as Oracle reads without FX.

-- Fails if the mask is not one that a value of this type can be read with.
CREATE OR REPLACE FUNCTION @check_input_mask(mask text, fractional boolean, zoned boolean)
RETURNS void LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    item record;
    seen text[] := '{}';
    error int;
BEGIN
    FOR item IN SELECT regexp_replace(regexp_replace(name, '^[AP]\.?M\.?$', 'AM'), '^HH12$', 'HH') AS name, suffix
                  FROM @date_elements(mask) WHERE name ~ '^[A-Z]' LOOP
        error := CASE
            WHEN (item.name ~ '^(FF|X)' AND NOT fractional) OR (item.name ~ '^TZ' AND NOT zoned) THEN 1821
            WHEN item.name ~ '^(S?CC|I|Q|W|S?YEAR)' OR item.suffix ~ 'SP' THEN 1820
            WHEN item.name = ANY (seen) THEN 1810
            WHEN 'AM' = ANY (seen || item.name) AND 'HH24' = ANY (seen || item.name) THEN 1818
            ELSE (SELECT number FROM (VALUES (1812, '^(S?Y|RR)'), (1813, '^HH'), (1816, '^(MM|MON|RM)'), (1817, '^(D|DA?Y)$')) parts (number, names)
                   WHERE item.name ~ names AND EXISTS (SELECT FROM unnest(seen) earlier WHERE earlier ~ names)) END;
        IF error IS NOT NULL THEN
            PERFORM @fail(error, format('a date cannot be read with the format %L', mask));
        END IF;
        seen := seen || item.name;
    END LOOP;
END $$;

-- Makes one date of the fields that were read, fills in those that were not, and finds contradictions.
CREATE OR REPLACE FUNCTION @resolve_date(fields jsonb, OUT moment timestamp, OUT error int) LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    year int := coalesce((fields ->> 'year')::int, extract(year FROM now())) * CASE WHEN fields ? 'BC' THEN -1 ELSE 1 END;
    month int := fields ->> 'MM';
    day int := fields ->> 'DD';
    hour int := fields ->> 'HH';
    seconds int;
BEGIN
    IF year = 0 OR year < -4714 THEN
        error := 1841;
        RETURN;
    ELSIF fields ? 'J' THEN
        moment := date '2000-01-01' + ((fields ->> 'J')::int - 2451545);
        error := CASE WHEN (fields ->> 'year')::int <> abs(extract(year FROM moment)) THEN 1831
                      WHEN (fields ->> 'DDD')::int <> extract(doy FROM moment) THEN 1832 END;
    ELSIF fields ? 'DDD' THEN
        moment := make_date(year, 1, 1) + ((fields ->> 'DDD')::int - 1);
        error := CASE WHEN extract(year FROM moment) <> year THEN 1848 END;
    ELSE
        moment := make_date(year, coalesce(month, extract(month FROM now())::int), 1) + (coalesce(day, 1) - 1);
        error := CASE WHEN extract(day FROM moment) <> day THEN 1839 END;
    END IF;
    hour := coalesce(hour % 12 + (fields ->> 'PM')::int * 12, hour);
    seconds := coalesce((fields ->> 'SSSSS')::int,
                        coalesce(hour, 0) * 3600 + coalesce((fields ->> 'MI')::int, 0) * 60 + coalesce((fields ->> 'SS')::int, 0));
    error := coalesce(error, CASE WHEN month <> extract(month FROM moment) THEN 1833
                                  WHEN day <> extract(day FROM moment) THEN 1834
                                  WHEN (fields ->> 'D')::int <> extract(dow FROM moment) + 1 THEN 1835
                                  WHEN hour <> seconds / 3600 THEN 1836
                                  WHEN (fields ->> 'MI')::int <> seconds / 60 % 60 THEN 1837
                                  WHEN (fields ->> 'SS')::int <> seconds % 60 THEN 1838 END);
    moment := moment + make_interval(secs => seconds + round(coalesce((fields ->> 'FF')::numeric, 0), 6));
END $$;

-- Takes a number from the front of `rest`, and gives it as a field. `packed` says that another number follows at once.
CREATE OR REPLACE FUNCTION @read_date_number(INOUT rest text, name text, exact boolean, compact boolean, packed boolean, monday boolean,
                                             OUT field jsonb, OUT error int) LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    width int := CASE WHEN name = 'J' THEN 7 WHEN name ~ '^HH' THEN 2 WHEN name ~ '^(SY|Y,)' THEN 4 ELSE length(name) END;
    parts text[] := regexp_match(rest, format(
        '^([-+]?)([0-9]{1,%s}%s)(.*)$', CASE WHEN name IN ('YY', 'RR') AND NOT exact AND NOT packed THEN 4 ELSE width END,
        CASE name WHEN 'Y,YYY' THEN '(?:,[0-9]{1,3})?' END));
    digits text := replace(parts[2], ',', '');
    number int := digits;
    this_year int := extract(year FROM now());
    limits int[] := CASE name WHEN 'MM' THEN '{1,12,1843}' WHEN 'DD' THEN '{1,31,1847}' WHEN 'DDD' THEN '{1,366,1848}'
        WHEN 'D' THEN '{1,7,1846}' WHEN 'J' THEN '{1,5373484,1854}' WHEN 'HH' THEN '{1,12,1849}' WHEN 'HH12' THEN '{1,12,1849}'
        WHEN 'HH24' THEN '{0,23,1850}' WHEN 'MI' THEN '{0,59,1851}' WHEN 'SS' THEN '{0,59,1852}' WHEN 'SSSSS' THEN '{0,86399,1853}'
        ELSE '{0,9999,1841}' END;
BEGIN
    error := CASE WHEN parts IS NULL THEN 1858
                  WHEN exact AND NOT compact AND length(digits) <> width THEN 1862
                  WHEN number NOT BETWEEN limits[1] AND limits[2] OR (parts[1] = '-' AND name <> 'SYYYY') THEN limits[3] END;
    number := CASE WHEN name ~ '^RR' AND length(digits) <= 2 THEN (this_year / 100 + (this_year % 100 >= 50)::int - (number >= 50)::int) * 100 + number
                   WHEN name ~ '^Y{1,3}$' AND length(digits) <= width THEN this_year - this_year % (10 ^ width)::int + number
                   WHEN name = 'D' AND monday THEN number % 7 + 1
                   ELSE number END;
    field := jsonb_build_object(CASE WHEN limits[3] = 1841 THEN 'year' WHEN name ~ '^HH' THEN 'HH' ELSE name END, number)
             || CASE parts[1] WHEN '-' THEN '{"BC": 1}' ELSE '{}' END::jsonb;
    rest := parts[3];
END $$;

-- Takes any other element from the front of `rest`.
CREATE OR REPLACE FUNCTION @read_date_word(INOUT rest text, name text, exact boolean, OUT field jsonb, OUT error int)
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    names text[] := CASE WHEN name ~ '^M' THEN '{JANUARY,FEBRUARY,MARCH,APRIL,MAY,JUNE,JULY,AUGUST,SEPTEMBER,OCTOBER,NOVEMBER,DECEMBER}'
                         WHEN name ~ '^D' THEN '{SUNDAY,MONDAY,TUESDAY,WEDNESDAY,THURSDAY,FRIDAY,SATURDAY}'
                         WHEN name = 'RM' THEN '{I,II,III,IV,V,VI,VII,VIII,IX,X,XI,XII}' END;
    taken text;
    number int;
BEGIN
    IF names IS NOT NULL THEN
        SELECT spelling, place INTO taken, number
          FROM unnest(names) WITH ORDINALITY known (word, place),
               LATERAL (SELECT word WHERE NOT (exact AND name IN ('MON', 'DY'))
                        UNION ALL SELECT left(word, 3) WHERE name <> 'RM' AND NOT (exact AND name IN ('MONTH', 'DAY'))) spellings (spelling)
         WHERE starts_with(upper(rest), spelling) ORDER BY length(spelling) DESC LIMIT 1;
        field := jsonb_build_object(CASE WHEN name ~ '^D' THEN 'D' ELSE 'MM' END, number);
    ELSE
        taken := substring(upper(rest) FROM CASE WHEN name ~ '^FF' THEN '^[0-9]*' WHEN name = 'TZH' THEN '^(?:Z|[-+]?[0-9]{1,2})'
            WHEN name = 'TZM' THEN '^[0-9]{1,2}' WHEN name = 'TZR' THEN '^\S*' WHEN name = 'TZD' THEN '^[A-Z]*'
            WHEN name ~ 'M' THEN '^[AP](?:M|\.M\.)' ELSE '^(?:AD|BC|A\.D\.|B\.C\.)' END);
        field := CASE WHEN name ~ '^FF' THEN jsonb_build_object('FF', '0.' || taken || '0') WHEN name ~ '^TZ' THEN jsonb_build_object(name, taken)
                      WHEN name ~ 'M' THEN jsonb_build_object('PM', (taken ~ 'P')::int) WHEN taken ~ 'B' THEN '{"BC": 1}' ELSE '{}' END;
    END IF;
    error := CASE WHEN name ~ '^FF' AND length(taken) > coalesce(nullif(substr(name, 3), '')::int, 9) THEN CASE name WHEN 'FF' THEN 1830 ELSE 1880 END
                  WHEN taken IS NOT NULL THEN NULL
                  WHEN name = 'MM' OR name ~ '^TZ' THEN 1858 WHEN name ~ '^(MON|RM)' THEN 1843 WHEN name ~ '^D' THEN 1846
                  WHEN name ~ 'M' THEN 1855 ELSE 1856 END;
    rest := substr(rest, length(taken) + 1);
END $$;

-- With a `zone`, which is the session's, the value is a zoned timestamp and comes back in UTC.
-- It reads the clock for a missing year or month only, and is declared immutable so that it can stand in an index.
CREATE OR REPLACE FUNCTION @read_date(subject text, mask text, fractional boolean, zone text, monday boolean)
RETURNS timestamp LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    numeric_element CONSTANT text := '^(S?Y|RR|MM|MI|D{1,3}$|J|HH|SS)';
    plain text := upper(mask);
    digits text := subject;
    place int;
    century text;
    rest text := subject;
    fields jsonb := '{}';
    item record;
    step record;
    after text;
    ended boolean := false;
    lacked_mark boolean := false;
    exact boolean := false;
    error int;
BEGIN
    IF subject IS NULL OR mask IS NULL THEN
        RETURN NULL;
    END IF;
    -- The commonest masks, with text of just their shape, take the short way.
    IF plain ~ '^DD-MON-(YYYY|RR)$' AND subject ~ '^[0-9]{2}-[A-Za-z]{3}-([0-9]{2}){1,2}$' THEN
        place := strpos('JAN-FEB-MAR-APR-MAY-JUN-JUL-AUG-SEP-OCT-NOV-DEC', upper(substr(subject, 4, 3)));
        century := CASE WHEN length(subject) = 11 THEN '' WHEN plain !~ 'RR' OR now() >= '2049-12-31' THEN NULL
                        WHEN right(subject, 2) < '50' THEN '20' ELSE '19' END;
        digits := left(subject, 2) || lpad(((place + 3) / 4)::text, 2, '0') || century || substr(subject, 8);
        plain := 'DDMMYYYY';
    END IF;
    IF zone IS NULL AND plain ~ '^(YYYY[-/.]?MM[-/.]?DD|(DD[-/.]?MM|MM[-/.]?DD)[-/.]?YYYY)( ?HH24:?MI(:?SS)?)?$'
       AND translate(digits, '123456789', '000000000') = translate(replace(plain, '24', ''), 'YMDHIS', '000000') THEN
        digits := translate(digits, '-/.: ', '');
        plain := translate(plain, '-/.: ', '');
        digits := substr(digits, strpos(plain, 'YYYY'), 4) || substr(digits, strpos(plain, 'MM'), 2)
            || substr(digits, strpos(plain, 'DD'), 2) || ' ' || rpad(substr(digits, 9), 6, '0');
        IF digits ~ '^(?!0000)....((0[1-9]|1[0-2])(0[1-9]|1.|2[0-8])|(0[13-9]|1[0-2])(29|30)) ([01].|2[0-3])[0-5].[0-5].$' THEN
            RETURN digits::timestamp;
        END IF;
    END IF;
    PERFORM @check_input_mask(mask, fractional, zone IS NOT NULL);
    FOR item IN SELECT *, coalesce(lead(name) OVER (), '') AS next, lag(name) OVER () ~ '^[A-Z"]' AS packed
                  FROM @date_elements(mask) LOOP
        exact := item.exact;
        ended := ended OR rest = '' OR (NOT exact AND ltrim(rest) = '');
        IF ended THEN
            error := CASE WHEN exact OR item.name ~ '^(S?Y|RR|MM|MON|RM|D{1,3}$|J)' THEN 1840 END;
        ELSIF item.name = '"' THEN
            after := upper(CASE WHEN exact THEN btrim(item.written, '"') ELSE btrim(item.written, '" ') END);
            rest := CASE WHEN exact THEN rest ELSE ltrim(rest) END;
            error := CASE WHEN NOT starts_with(upper(rest), after) THEN 1861 END;
            rest := substr(rest, length(after) + 1);
        ELSIF item.name !~ '^[A-WY]' THEN
            after := CASE WHEN exact THEN substr(rest, 2)
                          WHEN item.next ~ '^(FF|TZH|TZR|SYYYY)' AND ltrim(rest) ~ '^[-+]' AND NOT starts_with(ltrim(rest), item.name) THEN ltrim(rest)
                          ELSE regexp_replace(rest, '^ *[!-/:-\x40[-`{-~]?', '') END;
            error := CASE WHEN exact AND item.name <> 'X' AND NOT starts_with(rest, item.name) THEN 1861 END;
            lacked_mark := lacked_mark OR (after = rest AND item.name <> ' ' AND rest ~ '^[0-9]');
            rest := after;
        ELSE
            rest := CASE WHEN exact THEN rest ELSE ltrim(rest) END;
            IF item.packed AND NOT exact AND item.name ~ numeric_element THEN
                rest := regexp_replace(rest, '^[ -,./:-\x40[-`{-~]*', '');
            END IF;
            IF item.name ~ numeric_element AND NOT (item.name = 'MM' AND NOT exact AND rest ~ '^[A-Za-z]') THEN
                step := @read_date_number(rest, item.name, exact, item.compact, item.next ~ numeric_element, monday);
            ELSE
                step := @read_date_word(rest, item.name, exact);
            END IF;
            rest := CASE item.suffix WHEN 'TH' THEN regexp_replace(step.rest, '^[A-Za-z]{0,2}', '') ELSE step.rest END;
            fields := fields || step.field;
            error := step.error;
        END IF;
        EXIT WHEN error IS NOT NULL;
    END LOOP;
    IF error IS NULL AND rest <> '' AND (exact OR ltrim(rest) <> '') THEN
        error := 1830;
    ELSIF error IS NULL THEN
        SELECT * INTO step FROM @resolve_date(fields);
        error := step.error;
    END IF;
    IF error IS NOT NULL THEN
        PERFORM @fail(CASE WHEN lacked_mark THEN 1861 ELSE error END, format('%L is not a date of the format %L', left(subject, 40), mask));
    ELSIF zone IS NULL THEN
        RETURN step.moment;
    END IF;
    zone := coalesce((fields ->> 'TZH') || ':' || coalesce(fields ->> 'TZM', '0'), fields ->> 'TZR', zone);
    zone := CASE WHEN zone ~ '^Z(:|$)' THEN 'UTC' WHEN zone ~ '^[0-9]' THEN '+' || zone ELSE zone END;
    RETURN step.moment AT TIME ZONE @posix_zone(zone) AT TIME ZONE 'UTC';
END $$;
