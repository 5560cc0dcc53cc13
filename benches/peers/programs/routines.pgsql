CREATE SCHEMA peer;
CREATE FUNCTION peer.arithmetic (n integer) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE total numeric := 0;
BEGIN
  FOR i IN 1 .. n LOOP
    total := total + mod(i * 7, 13);
  END LOOP;
  RETURN total;
END $$;
CREATE FUNCTION peer.interest (n integer) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE total numeric := 0; price numeric := 0;
BEGIN
  FOR i IN 1 .. n LOOP
    price := price + 0.01;
    total := total + round(price * 0.0825, 2);
  END LOOP;
  RETURN trunc(total * 100);
END $$;
CREATE FUNCTION peer.bump (x numeric, step numeric) RETURNS numeric LANGUAGE plpgsql AS $$
BEGIN
  IF step > 5 THEN RETURN x + 2; END IF;
  RETURN x + 1;
END $$;
CREATE FUNCTION peer.calls (n integer) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE total numeric := 0;
BEGIN
  FOR i IN 1 .. n LOOP
    total := peer.bump(total, i);
  END LOOP;
  RETURN total;
END $$;
CREATE FUNCTION peer.strings (n integer) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE total numeric := 0; line text := '';
BEGIN
  FOR i IN 1 .. n LOOP
    line := line || substr('abcdefghij', mod(i, 10) + 1, 1) || ',';
    IF length(line) >= 100 THEN
      total := total + length(line);
      line := '';
    END IF;
  END LOOP;
  RETURN total;
END $$;
CREATE FUNCTION peer.collections (n integer) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE list numeric[]; total numeric := 0;
BEGIN
  FOR i IN 1 .. n LOOP
    list[i] := i * 2;
  END LOOP;
  FOR i IN 1 .. cardinality(list) LOOP
    total := total + list[i];
  END LOOP;
  RETURN total;
END $$;
CREATE FUNCTION peer.batch (n integer) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE total numeric := 0; extra numeric; item record;
BEGIN
  FOR item IN SELECT id, cents FROM items WHERE id <= n LOOP
    SELECT r.fee INTO STRICT extra FROM rates r WHERE r.cents = item.cents;
    UPDATE items SET cents = cents + extra WHERE id = item.id;
    total := total + extra;
  END LOOP;
  RETURN total;
END $$;
