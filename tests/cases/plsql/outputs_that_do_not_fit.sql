-- source: PL/SQL Language Reference: a subprogram that fails leaves its actual parameters as they were
DECLARE
  n NUMBER := 1;
  s VARCHAR2(3);
  PROCEDURE fill(a IN OUT NUMBER, b OUT VARCHAR2) IS BEGIN a := 5; b := 'too long'; END;
BEGIN
  fill(n, s);
EXCEPTION WHEN VALUE_ERROR THEN
  DBMS_OUTPUT.PUT_LINE(n);
END;
/
--> 1
