-- source: SQL Language Reference 18c, for_update_clause, and LOCK TABLE; answers by reasoning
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

SELECT name FROM staff WHERE id = 1 FOR UPDATE;
--> NAME
--> Ada
SELECT s.name FROM staff s, dept d WHERE d.id(+) = s.dept AND s.id = 10 FOR UPDATE OF s.pay NOWAIT;
--> NAME
--> Ed
SELECT name FROM staff WHERE dept = 20 ORDER BY id DESC FOR UPDATE SKIP LOCKED;
--> NAME
--> Di
--> Cy
SELECT name FROM staff WHERE id = 2 AND ROWNUM = 1 FOR UPDATE WAIT 1;
--> NAME
--> Bo
SELECT d.name FROM dept d LEFT JOIN staff s ON s.dept = d.id WHERE d.id = 30 FOR UPDATE;
--> NAME
--> Empty
LOCK TABLE staff, dept IN EXCLUSIVE MODE NOWAIT;
SELECT COUNT(*) FROM staff FOR UPDATE;
--! ORA-01786
