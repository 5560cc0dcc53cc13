-- source: PL/SQL Packages and Types Reference, DBMS_OUTPUT
DECLARE
  line VARCHAR2(20);
  status INTEGER;
BEGIN
  DBMS_OUTPUT.PUT('a');
  DBMS_OUTPUT.PUT(1.50);
  DBMS_OUTPUT.NEW_LINE;
  DBMS_OUTPUT.GET_LINE(line, status);
  DBMS_OUTPUT.PUT_LINE(line || ' ' || status);
END;
/
--> a1.5 0
