-- source: SQL Language Reference 18c, UPDATE, and Notes on Updatable Views; answers by reasoning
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

UPDATE (SELECT s.pay, d.id rise, d.name FROM staff s JOIN dept d ON d.id = s.dept WHERE s.pay < 950)
   SET pay = pay + rise WHERE name <> 'Maps';
SELECT pay FROM staff ORDER BY id;
--> PAY
--> 910
--> 90.5
--> 1000
--> 80.5
-->
CREATE VIEW placed AS SELECT s.name, d.name place FROM staff s, dept d WHERE d.id = s.dept;
BEGIN
  UPDATE placed SET name = place;
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
END;
/
--> 4
UPDATE placed SET name = 'a', place = 'b';
--! ORA-01776
-- A row of DEPT stands twice in the view, so no one value could be its new one.
UPDATE placed SET place = name || '!';
--! ORA-30926
