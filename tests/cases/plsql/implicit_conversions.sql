-- source: PL/SQL User's Guide 2.2, datatype conversion
DECLARE
  n NUMBER := '12' + '3.5';
  t VARCHAR2(20) := 0.5 * 1;
  d DATE := '07-JUL-1999';
BEGIN
  DBMS_OUTPUT.PUT_LINE(n || ' ' || t || ' ' || TO_CHAR(d, 'YYYYMMDD'));
  IF '10' > 9 AND '10' < '9' THEN DBMS_OUTPUT.PUT_LINE('as numbers, and as text'); END IF;
  BEGIN n := 'ten'; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE(SQLCODE); END;
  BEGIN SELECT TO_NUMBER('ten') INTO n FROM dual; EXCEPTION WHEN INVALID_NUMBER THEN DBMS_OUTPUT.PUT_LINE(SQLCODE); END;
END;
/
--> 15.5 .5 19990707
--> as numbers, and as text
--> -6502
--> -1722
