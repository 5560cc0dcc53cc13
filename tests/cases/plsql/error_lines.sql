-- source: Database Error Messages, ORA-06512 and ORA-21000
CREATE PROCEDURE inner_step IS
BEGIN
  raise_application_error(-20101, 'no funds');
END;
/
BEGIN
  NULL;
  inner_step;
END;
/
--! ORA-20101 INNER_STEP", line 3
BEGIN
  inner_step;
EXCEPTION WHEN OTHERS THEN
  DBMS_OUTPUT.PUT_LINE(SQLERRM);
  DBMS_OUTPUT.PUT_LINE(REGEXP_REPLACE(RTRIM(DBMS_UTILITY.FORMAT_ERROR_BACKTRACE, CHR(10)), '"[^.]*\.', '"'));
  raise_application_error(-1, 'out of range');
END;
/
--> ORA-20101: no funds
--> ORA-06512: at "INNER_STEP", line 3
--> ORA-06512: at line 2
--! ORA-21000
