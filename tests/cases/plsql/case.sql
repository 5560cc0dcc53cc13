-- source: PL/SQL Language Reference, CASE
DECLARE grade CHAR(2) := 'B';
BEGIN
  CASE grade WHEN 'A' THEN DBMS_OUTPUT.PUT_LINE('first'); WHEN 'B' THEN DBMS_OUTPUT.PUT_LINE('second'); END CASE;
  DBMS_OUTPUT.PUT_LINE(CASE WHEN grade IS NULL THEN 'none' END || q'[it's]');
  grade := NULL;
  CASE grade WHEN 'A' THEN DBMS_OUTPUT.PUT_LINE('first'); END CASE;
END;
/
--> second
--> it's
--! ORA-06592
