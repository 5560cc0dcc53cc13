-- source: PL/SQL User's Guide 2.2, name resolution
CREATE TABLE staff (name VARCHAR2(10));
INSERT INTO staff VALUES ('Ada');
INSERT INTO staff VALUES ('Bo');
<<main>>
DECLARE
  name VARCHAR2(10) := 'Ada';
  n NUMBER;
BEGIN
  SELECT COUNT(*) INTO n FROM staff WHERE name = name;
  DBMS_OUTPUT.PUT_LINE(n);
  SELECT COUNT(*) INTO n FROM staff WHERE name = main.name;
  DBMS_OUTPUT.PUT_LINE(n);
END;
/
--> 2
--> 1
