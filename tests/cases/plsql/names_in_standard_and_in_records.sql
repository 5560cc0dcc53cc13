-- source: PL/SQL User's Guide 2.2, chapters 7 and 9: STANDARD can be named, and a field can take an earlier field's type
DECLARE
  TYPE sale IS RECORD (price NUMBER(5, 1), total price%TYPE := 1.25);
  one sale;
BEGIN
  IF XOR(TRUE, FALSE) AND NOT XOR(TRUE, TRUE) AND XOR(TRUE, NULL) IS NULL THEN
    DBMS_OUTPUT.PUT_LINE(SYS.STANDARD.LOWER('IS ') || one.total);
  END IF;
END;
/
--> is 1.3
