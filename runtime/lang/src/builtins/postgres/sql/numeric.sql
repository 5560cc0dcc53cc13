-- Functions of exact numbers that PostgreSQL has only for floats, or not at all.

CREATE OR REPLACE FUNCTION @remainder(dividend numeric, divisor numeric)
RETURNS numeric LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    size numeric := abs(divisor);
    rest numeric := mod(abs(dividend), size);
BEGIN
    IF rest * 2 > size OR (rest * 2 = size AND mod(abs(dividend), size * 2) > size) THEN
        rest := rest - size;
    END IF;
    RETURN rest * sign(dividend);
END $$;

CREATE OR REPLACE FUNCTION @round_to_even(number numeric, places int) RETURNS numeric LANGUAGE sql IMMUTABLE STRICT AS $$
    SELECT number - @remainder(number, ('1e' || -least(greatest(places, -125), 130))::numeric)
$$;

-- Works on 32 bits at a time. Flooring extends the sign, as two's complement does.
CREATE OR REPLACE FUNCTION @bitand(a numeric, b numeric) RETURNS numeric LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    word CONSTANT numeric := 4294967296;
    result numeric := 0;
    unit numeric := 1;
    low_a numeric;
    low_b numeric;
BEGIN
    a := trunc(a);
    b := trunc(b);
    WHILE a NOT IN (0, -1) OR b NOT IN (0, -1) LOOP
        low_a := mod(mod(a, word) + word, word);
        low_b := mod(mod(b, word) + word, word);
        result := result + (low_a::bigint & low_b::bigint) * unit;
        a := div(a - low_a, word);
        b := div(b - low_b, word);
        unit := unit * word;
    END LOOP;
    RETURN result - a * b * unit;
END $$;

CREATE OR REPLACE FUNCTION @arctangent(x numeric) RETURNS numeric LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    total numeric := 0;
    term numeric;
    divisor int := 1;
BEGIN
    FOR halving IN 1..4 LOOP
        x := round(x, 185) / (sqrt(round(x * x, 185) + 1) + 1);
    END LOOP;
    term := x;
    WHILE term <> 0 LOOP
        total := total + term / divisor;
        term := trunc(-term * x * x, 185);
        divisor := divisor + 2;
    END LOOP;
    RETURN total * 16;
END $$;

-- The angle of the point (x, y).
CREATE OR REPLACE FUNCTION @angle(y numeric, x numeric) RETURNS numeric LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    half_turn numeric := @arctangent(1) * CASE WHEN y < 0 THEN -4 ELSE 4 END;
BEGIN
    IF x = 0 AND y = 0 THEN
        PERFORM @fail(1426, 'the result is too large for its numeric type');
    ELSIF abs(y) > abs(x) THEN
        RETURN half_turn / 2 - @arctangent(round(x, 185) / y);
    END IF;
    RETURN CASE WHEN x < 0 THEN half_turn ELSE 0 END + @arctangent(round(y, 185) / x);
END $$;

-- The sine, or if `cosine` is 1, the cosine.
CREATE OR REPLACE FUNCTION @sine(x numeric, cosine int) RETURNS numeric LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    total numeric := 0;
    term numeric;
    n int := 1 - cosine;
BEGIN
    x := mod(x, @arctangent(1) * 8);
    term := round(CASE cosine WHEN 1 THEN 1 ELSE x END, 185);
    WHILE term <> 0 LOOP
        total := total + term;
        term := trunc(-term * x * x / ((n + 1) * (n + 2)), 185);
        n := n + 2;
    END LOOP;
    RETURN total;
END $$;

-- The bytes in which Oracle stores a number: an exponent, and digits of base 100.
CREATE OR REPLACE FUNCTION @number_bytes(number numeric) RETURNS bytea LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    rest numeric := abs(number);
    exponent int := 0;
    codes int[];
BEGIN
    IF number = 0 THEN
        RETURN '\x80';
    END IF;
    WHILE rest >= 100 OR rest < 1 LOOP
        exponent := exponent + CASE WHEN rest < 1 THEN -1 ELSE 1 END;
        rest := rest * CASE WHEN rest < 1 THEN 100 ELSE 0.01 END;
    END LOOP;
    codes := ARRAY[CASE WHEN number < 0 THEN 62 - exponent ELSE 193 + exponent END];
    WHILE rest > 0 LOOP
        codes := codes || CASE WHEN number < 0 THEN 101 - trunc(rest) ELSE trunc(rest) + 1 END::int;
        rest := mod(rest, 1) * 100;
    END LOOP;
    IF number < 0 AND cardinality(codes) < 21 THEN
        codes := codes || 102;
    END IF;
    RETURN (SELECT decode(string_agg(lpad(to_hex(code), 2, '0'), ''), 'hex') FROM unnest(codes) code);
END $$;

-- PERCENTILE_CONT, which PostgreSQL's own computes as a binary float.
CREATE OR REPLACE FUNCTION @percentile(numbers numeric[], fraction numeric)
RETURNS numeric LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    sorted CONSTANT numeric[] := ARRAY(SELECT one FROM unnest(numbers) AS one WHERE one IS NOT NULL ORDER BY one);
    place CONSTANT numeric := fraction * (cardinality(sorted) - 1) + 1;
    below CONSTANT numeric := sorted[floor(place)];
BEGIN
    IF fraction NOT BETWEEN 0 AND 1 THEN
        PERFORM @fail(30496, 'a percentile must be from 0 to 1');
    END IF;
    RETURN @round38(below + @round38(@round38(sorted[ceil(place)] - below) * (place - floor(place))));
END $$;
