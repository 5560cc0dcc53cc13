-- source: reasoning; results do not depend on whether a number fits a machine integer
DECLARE
  TYPE numbers IS TABLE OF NUMBER(5, 2) INDEX BY PLS_INTEGER;
  TYPE by_text IS TABLE OF NUMBER INDEX BY VARCHAR2(5);
  list numbers;
  named by_text;
  big NUMBER := 9223372036854775807;
  nothing NUMBER;
  money NUMBER(5, 2);
  whole PLS_INTEGER := 2147483647;
  counted POSITIVE := 1;
BEGIN
  DBMS_OUTPUT.PUT_LINE(big + 1 || ' ' || ABS(-big - 1) || ' ' || (-big - 1) / -1 || ' ' || MOD(-big - 1, -1));
  DBMS_OUTPUT.PUT_LINE(big * 10 / 10 - big || ' ' || 0.000000001 * 0.0000000001 * 1e19 || ' ' || 1 / 0.008);
  DBMS_OUTPUT.PUT_LINE(ROUND(-2.345, 2.9) || ' ' || ROUND(1250, -2) || ' ' || TRUNC(-2.99) || ' ' || MOD(7.5, 0));
  money := NVL(nothing, 999.994);
  list(1.5) := -0.005;
  named(1.5) := 7;
  DBMS_OUTPUT.PUT_LINE(money || ' ' || list(2) || ' ' || named.FIRST || ' ' || named(3 / 2));
  BEGIN money := money + 0.005; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('still ' || money); END;
  BEGIN counted := 0.4; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('still ' || counted); END;
  BEGIN big := whole + 1 - 1; EXCEPTION WHEN OTHERS THEN DBMS_OUTPUT.PUT_LINE(SQLCODE); END;
  BEGIN big := 1 / (money - money); EXCEPTION WHEN ZERO_DIVIDE THEN DBMS_OUTPUT.PUT_LINE('zero'); END;
  BEGIN big := NVL(list(9), 0); EXCEPTION WHEN NO_DATA_FOUND THEN DBMS_OUTPUT.PUT_LINE('no element'); END;
END;
/
--> 9223372036854775808 9223372036854775808 9223372036854775808 0
--> 0 1 125
--> -2.35 1300 -2 7.5
--> 999.99 -.01 1.5 7
--> still 999.99
--> still 1
--> -1426
--> zero
--> no element
