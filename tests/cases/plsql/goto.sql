-- source: PL/SQL User's Guide 2.2, sequential control
DECLARE n NUMBER := 0;
BEGIN
  <<again>>
  n := n + 1;
  IF n < 3 THEN GOTO again; END IF;
  BEGIN
    FOR i IN 1 .. 5 LOOP RAISE ZERO_DIVIDE; END LOOP;
  EXCEPTION WHEN ZERO_DIVIDE THEN GOTO finish;
  END;
  DBMS_OUTPUT.PUT_LINE('skipped');
  <<finish>>
  DBMS_OUTPUT.PUT_LINE(n);
END;
/
--> 3
BEGIN GOTO inside; IF 1 = 1 THEN <<inside>> NULL; END IF; END;
/
--! ORA-06550 PLS-00375
