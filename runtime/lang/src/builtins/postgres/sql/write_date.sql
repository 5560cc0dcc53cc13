-- Dates and timestamps to text, with any mask.

-- The elements of a mask. `name` is in upper case, and is a quote for quoted text; `written` is as the mask has it.
CREATE OR REPLACE FUNCTION @date_elements(mask text)
RETURNS TABLE (name text, written text, suffix text, compact boolean, exact boolean) LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    token text[];
BEGIN
    compact := false;
    exact := false;
    FOR token IN SELECT regexp_matches(mask,
        '(S?YYYY|SSSSS|SS|S?CC|Y,YYY|Y{1,3}|RRRR|RR|IW|IY{0,3}|Q|MM|MI|WW?|D{1,3}|J|HH(?:24|12)?)(SPTH|THSP|SP|TH)?'
        '|("[^"]*"?|FM|FX|DS|DL|TS|S?YEAR|RM|MON(?:TH)?|DA?Y|[AP]M|[AP]\.M\.|AD|BC|A\.D\.|B\.C\.|FF[1-9]?|X|TZ[HMRD])|(.)', 'gi')
    LOOP
        written := concat(token[1], token[2], token[3], token[4]);
        name := CASE WHEN written LIKE '"%' THEN '"' ELSE upper(coalesce(token[1], written)) END;
        suffix := upper(coalesce(token[2], ''));
        IF token[4] ~ '[0-9A-Za-z]' OR ascii(token[4]) > 127 THEN
            PERFORM @fail(1821, format('%L is not a date format', mask));
        ELSIF name IN ('FM', 'FX') THEN
            compact := compact <> (name = 'FM');
            exact := exact <> (name = 'FX');
        ELSIF name IN ('DS', 'DL', 'TS') THEN
            RETURN QUERY SELECT * FROM @date_elements(
                CASE name WHEN 'DS' THEN 'FMMM/DD/RRRR' WHEN 'DL' THEN 'FMDay, Month DD, YYYY' ELSE 'FMHH:FMMI:SS AM' END);
        ELSE
            RETURN NEXT;
        END IF;
    END LOOP;
END $$;

CREATE OR REPLACE FUNCTION @words(number int) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    units text[] := '{ZERO,ONE,TWO,THREE,FOUR,FIVE,SIX,SEVEN,EIGHT,NINE,TEN,ELEVEN,TWELVE,THIRTEEN,FOURTEEN,FIFTEEN,SIXTEEN,SEVENTEEN,EIGHTEEN,NINETEEN}';
    tens text[] := '{TWENTY,THIRTY,FORTY,FIFTY,SIXTY,SEVENTY,EIGHTY,NINETY}';
    unit int := CASE WHEN number < 1000 THEN 100 WHEN number < 1000000 THEN 1000 ELSE 1000000 END;
BEGIN
    IF number < 20 THEN
        RETURN units[number + 1];
    ELSIF number < 100 THEN
        RETURN concat_ws('-', tens[number / 10 - 1], units[nullif(number % 10, 0) + 1]);
    END IF;
    RETURN concat_ws(' ', @words(number / unit), CASE unit WHEN 100 THEN 'HUNDRED' WHEN 1000 THEN 'THOUSAND' ELSE 'MILLION' END,
                     @words(nullif(number % unit, 0)));
END $$;

CREATE OR REPLACE FUNCTION @ordinal_words(number int) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT coalesce((SELECT left(words, -length(ending)) || changed
                       FROM (VALUES ('ONE', 'FIRST'), ('TWO', 'SECOND'), ('THREE', 'THIRD'), ('VE', 'FTH'),
                                    ('EIGHT', 'EIGHTH'), ('NINE', 'NINTH'), ('Y', 'IETH')) irregular (ending, changed)
                      WHERE words LIKE '%' || ending), words || 'TH')
      FROM @words(number) words
$$;

-- A zone, given as an offset or as a region, as AT TIME ZONE takes it. There an offset has the opposite sign.
CREATE OR REPLACE FUNCTION @posix_zone(zone text) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT CASE WHEN zone ~ '^[-+]' THEN 'UTC' || translate(zone, '+-', '-+') ELSE zone END
$$;

-- `fractional` says that the value is a timestamp, and `zone` is set if it has one.
CREATE OR REPLACE FUNCTION @write_date(moment timestamp, mask text, fractional boolean, zone text, radix text, monday boolean)
RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    result text := '';
    item record;
    piece text;
    letters text;
    number int;
    year int := extract(year FROM moment);
    east int := extract(epoch FROM moment - (moment AT TIME ZONE @posix_zone(zone) AT TIME ZONE 'UTC')) / 60;
BEGIN
    IF moment IS NULL OR mask IS NULL THEN
        RETURN NULL;
    END IF;
    FOR item IN SELECT * FROM @date_elements(mask) LOOP
        IF (item.name ~ '^(FF|X)' AND NOT fractional) OR (item.name ~ '^TZ' AND zone IS NULL) THEN
            PERFORM @fail(1821, 'the format has a fraction or a time zone, which this type lacks');
        ELSIF item.name = 'TZD' AND zone !~ '^[-+]' THEN
            PERFORM @fail(3001, 'endexec does not support TZD over columns on PostgreSQL');
        END IF;
        piece := CASE
            WHEN item.name = '"' THEN btrim(item.written, '"')
            WHEN item.name !~ '^[A-Z]' THEN item.written
            WHEN item.name = 'X' THEN radix
            WHEN item.name ~ '^FF' THEN left(to_char(moment, 'US') || '000', coalesce(nullif(substr(item.name, 3), '')::int, 6))
            WHEN item.name = 'TZH' THEN CASE WHEN east < 0 THEN '-' ELSE '+' END || CASE WHEN item.compact THEN abs(east / 60)::text ELSE @two_digits(east / 60) END
            WHEN item.name = 'TZM' THEN CASE WHEN item.compact THEN abs(east % 60)::text ELSE @two_digits(east % 60) END
            WHEN item.name = 'TZR' THEN upper(zone)
            WHEN item.name = 'TZD' THEN '' END;
        IF piece IS NOT NULL THEN
            result := result || piece;
            CONTINUE;
        END IF;
        IF item.name IN ('SYYYY', 'SYEAR', 'SCC') THEN
            result := result || CASE WHEN year < 0 THEN '-' WHEN item.compact THEN '' ELSE ' ' END;
            item.name := substr(item.name, 2);
        END IF;
        IF item.name = 'YEAR' THEN
            piece := CASE WHEN abs(year) < 100 OR abs(year) % 100 < 10 THEN @words(abs(year))
                          ELSE @words(abs(year) / 100) || ' ' || @words(abs(year) % 100) END;
        ELSIF item.name ~ '^(MON|DA?Y|RM|[ABP])' THEN
            piece := to_char(moment, CASE WHEN item.compact THEN 'FM' ELSE '' END || item.name);
        ELSE
            piece := CASE item.name WHEN 'D' THEN @day_of_week(moment, monday)::text
                                    WHEN 'CC' THEN @two_digits((abs(year) + 99) / 100)
                                    WHEN 'SSSSS' THEN lpad(to_char(moment, 'SSSS'), 5, '0')
                                    WHEN 'J' THEN lpad(to_char(moment, 'J'), 7, '0')
                                    ELSE to_char(moment, replace(item.name, 'R', 'Y')) END;
            number := replace(piece, ',', '');
            piece := CASE WHEN item.suffix = 'SP' THEN @words(number)
                          WHEN item.suffix ~ 'SP' THEN @ordinal_words(number)
                          ELSE CASE WHEN item.compact AND item.name <> 'Y,YYY' THEN number::text ELSE piece END
                               || CASE item.suffix WHEN 'TH' THEN right(to_char(number, '9999999TH'), 2) ELSE '' END END;
        END IF;
        letters := replace(item.written, '.', '');
        result := result || CASE WHEN letters ~ '^[a-z]' THEN lower(piece)
                                 WHEN letters ~ '^.[a-z]' AND item.name !~ '^(RM|[ABP])' THEN initcap(piece)
                                 ELSE piece END;
    END LOOP;
    RETURN nullif(result, '');
END $$;
