-- source: Database Error Messages, ORA-06500
DECLARE
  PROCEDURE again(n NUMBER) IS BEGIN again(n + 1); END;
BEGIN
  BEGIN again(1); EXCEPTION WHEN STORAGE_ERROR THEN DBMS_OUTPUT.PUT_LINE('caught'); END;
  again(1);
END;
/
--> caught
--! ORA-06500
