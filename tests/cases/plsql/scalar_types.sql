-- source: PL/SQL Language Reference, data types
DECLARE
  money NUMBER(5, 2) := 123.456;
  hundreds NUMBER(4, -2) := 12351;
  whole INTEGER := 2.5;
  small PLS_INTEGER := -2.5;
  code CHAR(4) := 'ab';
  day DATE := TO_DATE('2024-02-29 13:05', 'YYYY-MM-DD HH24:MI');
  bytes RAW(2) := HEXTORAW('0aff');
BEGIN
  DBMS_OUTPUT.PUT_LINE(money || ' ' || hundreds || ' ' || whole || ' ' || small || ' [' || code || '] ' || bytes);
  DBMS_OUTPUT.PUT_LINE(TO_CHAR(day + 0.5, 'YYYY-MM-DD HH24:MI') || ' ' || day);
  money := 999.995;
END;
/
--> 123.46 12400 3 -3 [ab  ] 0AFF
--> 2024-03-01 01:05 29-FEB-24
--! ORA-06502
DECLARE name VARCHAR2(3); BEGIN name := 'four'; END;
/
--! ORA-06502
DECLARE n PLS_INTEGER := 2147483647; one PLS_INTEGER := 1; wide NUMBER; BEGIN wide := n + one; END;
/
--! ORA-01426
DECLARE n NUMBER := 1; BEGIN FOR i IN 1 .. 30 LOOP n := n * i; END LOOP; DBMS_OUTPUT.PUT_LINE(n); DBMS_OUTPUT.PUT_LINE(0.1 + 0.2 - 0.3); END;
/
--> 265252859812191058636308480000000
--> 0
