-- source: PL/SQL Language Reference 18c, SERIALLY_REUSABLE Packages
CREATE PACKAGE brief AS
  PRAGMA SERIALLY_REUSABLE;
  n NUMBER := 5;
END;
/
CREATE PACKAGE lasting AS
  n NUMBER := 5;
END;
/
BEGIN
  brief.n := 6;
  lasting.n := 6;
  EXECUTE IMMEDIATE 'BEGIN brief.n := brief.n + 1; END;';
  DBMS_OUTPUT.PUT_LINE(brief.n);
END;
/
--> 7
EXEC DBMS_OUTPUT.PUT_LINE(brief.n || ' ' || lasting.n)
--> 5 6
