-- source: PL/SQL Language Reference, subprogram parameters
DECLARE
  TYPE list IS TABLE OF NUMBER INDEX BY PLS_INTEGER;
  a NUMBER := 1;
  b VARCHAR2(2) := '2';
  t list;
  PROCEDURE change(x OUT NUMBER, y IN OUT NUMBER, step NUMBER := 10, fail BOOLEAN := FALSE) IS
  BEGIN
    x := NVL(x, 0) + step;
    y := y + step;
    IF fail THEN RAISE PROGRAM_ERROR; END IF;
  END;
  PROCEDURE add(items IN OUT NOCOPY list) IS BEGIN items(items.COUNT + 1) := t.COUNT; END;
BEGIN
  change(a, b);
  DBMS_OUTPUT.PUT_LINE(a || ' ' || b);
  BEGIN change(y => b, x => a, fail => TRUE); EXCEPTION WHEN PROGRAM_ERROR THEN DBMS_OUTPUT.PUT_LINE(a || ' ' || b); END;
  change(t(7), a, step => 1);
  add(t);
  DBMS_OUTPUT.PUT_LINE(t(7) || ' ' || t(2) || ' ' || a);
  change(a, b, 100);
END;
/
--> 10 12
--> 10 12
--> 1 1 11
--! ORA-06502
