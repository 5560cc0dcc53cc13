-- Numbers to and from text. `symbols` holds what the elements D, G, L, C and U of a mask stand for.

CREATE OR REPLACE FUNCTION @plain_number(number numeric) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT regexp_replace(trim_scale(number)::text, '^(-?)0\.', '\1.')
$$;

-- As 1.50E+02, with this many places.
CREATE OR REPLACE FUNCTION @scientific(number numeric, places int) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT regexp_replace(upper(ltrim(to_char(number, '9.' || repeat('9', places) || 'EEEE'))), '^(-?[0-9]+)E', '\1.E')
$$;

CREATE OR REPLACE FUNCTION @number_text(number numeric, width int) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT CASE WHEN length(@plain_number(number)) <= width THEN @plain_number(number)
                WHEN abs(number) >= 1e-5 AND abs(number) < 1 THEN @plain_number(round(number, width - 1 - (number < 0)::int))
                ELSE @scientific(number, width - 6 - (number < 0)::int - (abs(number) >= 1e100 OR abs(number) < 1e-99)::int) END
$$;

CREATE OR REPLACE FUNCTION @text_number(subject text, error int) RETURNS numeric LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF subject !~ '^ *[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)? *$' THEN
        PERFORM @fail(error, format('cannot convert %L to a number', left(subject, 40)));
    END IF;
    RETURN subject::numeric;
END $$;

-- Takes a mask of digits apart. It comes in upper case, and without FM.
CREATE OR REPLACE FUNCTION @number_layout(mask text, symbols text[],
    OUT sign_style text, OUT whole text, OUT point text, OUT fraction text, OUT shift int, OUT scientific boolean,
    OUT before text, OUT after text, OUT digits int, OUT forced int, OUT width int)
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    parts text[] := regexp_match(regexp_replace(regexp_replace(mask, 'B', ''), '\$', ''),
        '^(S?)([LCU]?)((?:[09][09,G]*)?)(?:([.D])([09]*)|([LCU])([09]+)|V([09]*))?([LCU]?)(EEEE)?(MI|PR|S|)$');
    currency text := substring(mask FROM '[$LCU]');
    symbol text := CASE currency WHEN '$' THEN '$' ELSE symbols[strpos('LCU', currency) + 2] END;
BEGIN
    IF parts IS NULL OR length(mask) > 64 OR mask ~ '[$LCU].*[$LCU]' OR (mask ~ '[.,]' AND mask ~ '[GD]')
       OR (parts[1] <> '' AND parts[11] <> '') OR (parts[10] IS NOT NULL AND parts[3] !~ '^[09]+$') THEN
        PERFORM @fail(1481, format('%L is not a number format', mask));
    END IF;
    sign_style := CASE parts[1] WHEN 'S' THEN 'FIRST' ELSE parts[11] END;
    whole := parts[3] || coalesce(parts[8], '');
    point := CASE WHEN parts[4] = 'D' THEN symbols[1] WHEN parts[6] IS NOT NULL THEN symbol ELSE coalesce(parts[4], '') END;
    fraction := coalesce(parts[5], parts[7], '');
    shift := coalesce(length(parts[8]), 0);
    scientific := parts[10] IS NOT NULL;
    before := CASE WHEN currency = '$' OR parts[2] <> '' THEN symbol ELSE '' END;
    after := CASE WHEN parts[9] <> '' THEN symbol ELSE '' END;
    digits := length(translate(whole, ',G', ''));
    forced := length(ltrim(translate(whole, ',G', ''), '9'));
    width := 1 + (sign_style = 'PR')::int + CASE WHEN scientific THEN 6 ELSE length(whole) END + (parts[4] IS NOT NULL)::int
             + length(fraction) + CASE WHEN currency IS NULL THEN 0 WHEN currency = '$' THEN 1 WHEN currency = 'C' THEN 7 ELSE 10 END;
END $$;

-- Lays digits into the last positions of a mask, with the separators that fall among them.
CREATE OR REPLACE FUNCTION @grouped(digits text, slots text, separator text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    result text := '';
BEGIN
    WHILE digits <> '' AND slots <> '' LOOP
        IF right(slots, 1) IN ('9', '0') THEN
            result := right(digits, 1) || result;
            digits := left(digits, -1);
        ELSE
            result := replace(right(slots, 1), 'G', separator) || result;
        END IF;
        slots := left(slots, -1);
    END LOOP;
    RETURN digits || result;
END $$;

CREATE OR REPLACE FUNCTION @write_number(number numeric, given text, symbols text[])
RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    compact boolean := given ~* '^S?FM';
    mask text := regexp_replace(upper(given), '^(S?)FM', '\1');
    layout record;
    result text;
    width int;
    parts text[];
    blank text := CASE WHEN compact THEN '' ELSE ' ' END;
    rest numeric := round(number);
BEGIN
    IF mask IN ('TM', 'TM9', 'TME') THEN
        result := @plain_number(number);
        IF mask = 'TME' OR length(result) > 64 THEN
            result := regexp_replace(@scientific(number, 37), '\.?0*E', 'E');
        END IF;
        RETURN replace(result, '.', symbols[1]);
    ELSIF mask = 'RN' THEN
        width := 15;
        result := CASE WHEN rest BETWEEN 1 AND 3999 THEN to_char(rest, CASE WHEN given ~ 'r' THEN 'FMrn' ELSE 'FMRN' END) END;
    ELSIF mask ~ '^0*X+$' THEN
        width := length(mask) + 1;
        result := '';
        WHILE rest > 0 OR length(result) < CASE WHEN mask ~ '^0' THEN length(mask) ELSE 1 END LOOP
            result := to_hex(mod(rest, 16)::int) || result;
            rest := div(rest, 16);
        END LOOP;
        result := CASE WHEN number < 0 OR length(result) >= width THEN NULL WHEN given ~ '^[^X]*x' THEN result ELSE upper(result) END;
    ELSE
        layout := @number_layout(mask, symbols);
        width := layout.width;
        IF layout.scientific THEN
            parts := regexp_match(@scientific(abs(number), length(layout.fraction)), '^([0-9]+)\.([0-9]*)(E.*)$');
            -- The server rounds 9.99 to 10.0, and leaves the exponent as it was.
            IF parts[1] = '10' THEN
                parts := ARRAY['1', parts[2], 'E' || to_char(substr(parts[3], 2)::int + 1, 'FMS900')];
            END IF;
        ELSE
            parts := regexp_match(round(abs(number) * ('1e' || layout.shift)::numeric, length(layout.fraction))::text, '^0*([0-9]*)\.?([0-9]*)()$');
        END IF;
        IF length(parts[1]) > layout.digits THEN
            result := NULL;
        ELSIF mask ~ 'B' AND parts[1] || parts[2] ~ '^0*$' THEN
            result := '';
        ELSE
            IF compact THEN
                parts[2] := left(parts[2], greatest(length(rtrim(parts[2], '0')), length(rtrim(layout.fraction, '9'))));
            END IF;
            IF NOT layout.scientific THEN
                parts[1] := lpad(parts[1], greatest(length(parts[1]), layout.forced, (parts[2] = '')::int), '0');
            END IF;
            result := layout.before || @grouped(parts[1], layout.whole, symbols[2]) || layout.point || parts[2] || parts[3] || layout.after;
            result := CASE layout.sign_style
                WHEN '' THEN CASE WHEN number < 0 THEN '-' ELSE '' END || result
                WHEN 'FIRST' THEN CASE WHEN number < 0 THEN '-' ELSE '+' END || result
                WHEN 'S' THEN result || CASE WHEN number < 0 THEN '-' ELSE '+' END
                WHEN 'MI' THEN result || CASE WHEN number < 0 THEN '-' ELSE blank END
                ELSE CASE WHEN number < 0 THEN '<' || result || '>' ELSE result || blank END END;
        END IF;
    END IF;
    RETURN nullif(CASE WHEN result IS NULL THEN repeat('#', width) ELSE repeat(blank, width - length(result)) || result END, '');
END $$;

CREATE OR REPLACE FUNCTION @read_number(subject text, given text, symbols text[], error int)
RETURNS numeric LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    mask text := regexp_replace(upper(given), '^(S?)FM', '\1');
    rest text := btrim(subject, ' ');
    layout record;
    result numeric := 0;
    negative boolean;
    exponent text := '0';
    grouped text;
    whole text;
    fraction text := '';
BEGIN
    IF mask ~ '^0*X+$' THEN
        IF length(rest) <= length(mask) AND rest ~ '^[0-9A-Fa-f]+$' THEN
            FOREACH whole IN ARRAY string_to_array(lower(rest), NULL) LOOP
                result := result * 16 + strpos('123456789abcdef', whole);
            END LOOP;
            RETURN result;
        END IF;
    ELSE
        layout := @number_layout(mask, symbols);
        negative := rest ~ CASE WHEN layout.sign_style IN ('', 'FIRST') THEN '^-' WHEN layout.sign_style = 'PR' THEN '^<.*>$' ELSE '-$' END;
        rest := substring(rest FROM CASE layout.sign_style WHEN '' THEN '^-?(.*)$' WHEN 'FIRST' THEN '^[-+](.*)$' WHEN 'S' THEN '^(.*)[-+]$'
            ELSE CASE WHEN NOT negative THEN '^(.*)$' WHEN layout.sign_style = 'MI' THEN '^(.*)-$' ELSE '^<(.*)>$' END END);
        rest := CASE WHEN starts_with(rest, layout.before) AND right(rest, length(layout.after)) = layout.after
                     THEN substr(left(rest, length(rest) - length(layout.after)), length(layout.before) + 1) END;
        IF layout.scientific THEN
            exponent := substring(rest FROM '[eE]([-+]?[0-9]+)$');
            rest := substring(rest FROM '^([^eE]*)[eE]');
        END IF;
        grouped := rest;
        IF layout.point <> '' AND strpos(rest, layout.point) > 0 THEN
            grouped := split_part(rest, layout.point, 1);
            fraction := substr(rest, length(grouped || layout.point) + 1);
        END IF;
        whole := regexp_replace(grouped, '[^0-9]', '', 'g');
        IF length(whole) BETWEEN layout.forced AND layout.digits AND grouped IN (whole, @grouped(whole, layout.whole, symbols[2]))
           AND length(fraction) <= length(layout.fraction) AND whole || fraction ~ '^[0-9]+$' AND layout.shift = 0 AND exponent IS NOT NULL THEN
            RETURN (CASE WHEN negative THEN '-' ELSE '' END || '0' || whole || '.' || fraction || '0e' || exponent)::numeric;
        END IF;
    END IF;
    RETURN @fail(error, format('cannot convert %L to a number', left(subject, 40)));
END $$;
