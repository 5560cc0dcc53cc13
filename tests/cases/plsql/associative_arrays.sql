-- source: PL/SQL Language Reference, associative arrays
DECLARE
  TYPE by_number IS TABLE OF VARCHAR2(3) INDEX BY BINARY_INTEGER;
  TYPE pair IS RECORD (a NUMBER := 5, b NUMBER);
  TYPE by_name IS TABLE OF pair INDEX BY VARCHAR2(3);
  t by_number;
  copy by_number;
  u by_name;
  k VARCHAR2(3);
BEGIN
  DBMS_OUTPUT.PUT_LINE(t.COUNT || NVL(t.FIRST, -1));
  t(10) := 'ten'; t(-4) := 'neg'; t(2.6) := '3';
  copy := t;
  t.DELETE(3);
  DBMS_OUTPUT.PUT_LINE(t.COUNT || ' ' || t.FIRST || ' ' || t.NEXT(-4) || ' ' || t.PRIOR(99) || ' ' || copy(3));
  u('b').b := 1; u('B').b := 2; u('a').a := 3;
  k := u.FIRST;
  WHILE k IS NOT NULL LOOP DBMS_OUTPUT.PUT_LINE(k || u(k).a || u(k).b); k := u.NEXT(k); END LOOP;
  BEGIN DBMS_OUTPUT.PUT_LINE(t(3)); EXCEPTION WHEN NO_DATA_FOUND THEN DBMS_OUTPUT.PUT_LINE('missing'); END;
  BEGIN t(NULL) := 'x'; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('null key'); END;
  BEGIN u('long').a := 1; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('long key'); END;
  BEGIN t(1) := 'long'; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE(t.COUNT); END;
END;
/
--> 0-1
--> 2 -4 10 10 3
--> B52
--> a3
--> b51
--> missing
--> null key
--> long key
--> 2
