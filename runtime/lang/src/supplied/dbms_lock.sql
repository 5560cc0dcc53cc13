CREATE PACKAGE dbms_lock AS
  PROCEDURE sleep(seconds NUMBER);
END;
/
