-- source: SQL Language Reference 18c, UPDATE and DELETE; answers by reasoning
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

UPDATE staff SET dept = boss, boss = dept WHERE id = 2;
SELECT dept, boss FROM staff WHERE id = 2;
--> DEPT,BOSS
--> 1,10
-- Every row sees the table as it was before the statement.
UPDATE staff s SET pay = (SELECT SUM(pay) FROM staff WHERE id <= s.id);
SELECT pay FROM staff ORDER BY id;
--> PAY
--> 900
--> 980.5
--> 1980.5
--> 2061
--> 2061
UPDATE staff s SET (name, pay) = (SELECT name, id / 3 FROM dept WHERE id = s.dept) WHERE id IN (1, 10);
SELECT name, pay FROM staff WHERE id IN (1, 10) ORDER BY id;
--> NAME,PAY
--> Books,3.33
--> ,
UPDATE staff SET (name, pay) = (SELECT name, id FROM dept);
--! ORA-01427
DELETE staff s WHERE EXISTS (SELECT 1 FROM staff WHERE id = s.id - 1);
SELECT id FROM staff ORDER BY id;
--> ID
--> 1
--> 10
UPDATE (SELECT pay FROM staff WHERE id = 10) SET pay = 5;
DELETE FROM (SELECT * FROM staff WHERE id = 1);
SELECT id, pay FROM staff;
--> ID,PAY
--> 10,5
