-- The work in PL/SQL. routines.pgsql has the same in PL/pgSQL.
CREATE FUNCTION arithmetic (n NUMBER) RETURN NUMBER IS
  total NUMBER := 0;
BEGIN
  FOR i IN 1 .. n LOOP
    total := total + MOD(i * 7, 13);
  END LOOP;
  RETURN total;
END;
/
CREATE FUNCTION interest (n NUMBER) RETURN NUMBER IS
  total NUMBER := 0;
  price NUMBER := 0;
BEGIN
  FOR i IN 1 .. n LOOP
    price := price + 0.01;
    total := total + ROUND(price * 0.0825, 2);
  END LOOP;
  RETURN total * 100;
END;
/
CREATE FUNCTION bump (x NUMBER, step NUMBER) RETURN NUMBER IS
BEGIN
  IF step > 5 THEN RETURN x + 2; END IF;
  RETURN x + 1;
END;
/
CREATE FUNCTION calls (n NUMBER) RETURN NUMBER IS
  total NUMBER := 0;
BEGIN
  FOR i IN 1 .. n LOOP
    total := bump(total, i);
  END LOOP;
  RETURN total;
END;
/
CREATE FUNCTION strings (n NUMBER) RETURN NUMBER IS
  total NUMBER := 0;
  line VARCHAR2(200);
BEGIN
  FOR i IN 1 .. n LOOP
    line := line || SUBSTR('abcdefghij', MOD(i, 10) + 1, 1) || ',';
    IF LENGTH(line) >= 100 THEN
      total := total + LENGTH(line);
      line := '';
    END IF;
  END LOOP;
  RETURN total;
END;
/
CREATE FUNCTION collections (n NUMBER) RETURN NUMBER IS
  TYPE numbers IS TABLE OF NUMBER INDEX BY PLS_INTEGER;
  list numbers;
  total NUMBER := 0;
BEGIN
  FOR i IN 1 .. n LOOP
    list(i) := i * 2;
  END LOOP;
  FOR i IN 1 .. list.COUNT LOOP
    total := total + list(i);
  END LOOP;
  RETURN total;
END;
/
CREATE FUNCTION batch (n NUMBER) RETURN NUMBER IS
  total NUMBER := 0;
  extra NUMBER;
BEGIN
  FOR item IN (SELECT id, cents FROM items WHERE id <= n) LOOP
    SELECT r.fee INTO extra FROM rates r WHERE r.cents = item.cents;
    UPDATE items SET cents = cents + extra WHERE id = item.id;
    total := total + extra;
  END LOOP;
  RETURN total;
END;
/
