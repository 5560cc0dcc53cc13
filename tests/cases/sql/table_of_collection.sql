-- source: SQL Language Reference 18c, table_collection_expression; answers by reasoning
CREATE TABLE dept (id NUMBER(2) PRIMARY KEY, name VARCHAR2(10));
INSERT INTO dept VALUES (10, 'Books');
INSERT INTO dept VALUES (20, 'Maps');
INSERT INTO dept VALUES (30, 'Empty');
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), dept NUMBER(2), boss NUMBER(4), pay NUMBER(7,2));
INSERT INTO staff VALUES (1, 'Ada', 10, NULL, 900);
INSERT INTO staff VALUES (2, 'Bo', 10, 1, 80.5);
INSERT INTO staff VALUES (3, 'Cy', 20, 1, 1000);
INSERT INTO staff VALUES (4, 'Di', 20, 3, 80.5);
INSERT INTO staff VALUES (10, 'Ed', NULL, 3, NULL);

CREATE TYPE ids AS TABLE OF NUMBER;
/
SELECT COLUMN_VALUE v FROM TABLE(ids(10, 9, NULL)) ORDER BY 1;
--> V
--> 9
--> 10
-->
SELECT name FROM staff WHERE id IN (SELECT * FROM TABLE(ids(2, 3.0))) ORDER BY id;
--> NAME
--> Bo
--> Cy
DECLARE
  wanted ids := ids(1, 3, 99);
  nothing ids;
  total NUMBER;
BEGIN
  SELECT SUM(s.pay) INTO total FROM staff s JOIN TABLE(wanted) w ON w.COLUMN_VALUE = s.id;
  DBMS_OUTPUT.PUT_LINE(total);
  SELECT COUNT(*) INTO total FROM TABLE(nothing);
  DBMS_OUTPUT.PUT_LINE(total);
  DELETE staff WHERE id IN (SELECT COLUMN_VALUE FROM TABLE(wanted));
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
END;
/
--> 1900
--> 0
--> 2
