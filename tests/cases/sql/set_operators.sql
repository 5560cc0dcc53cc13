-- source: SQL Language Reference 18c, The UNION [ALL], INTERSECT, MINUS Operators; answers by reasoning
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

SELECT id FROM dept MINUS SELECT dept FROM staff;
--> ID
--> 30
SELECT dept FROM staff UNION SELECT id FROM dept ORDER BY 1 DESC;
--> DEPT
-->
--> 30
--> 20
--> 10
SELECT dept FROM staff INTERSECT SELECT NULL FROM dual;
--> DEPT
-->
-- All set operators bind alike, from the left.
SELECT 1 n FROM dual UNION SELECT 2 FROM dual INTERSECT SELECT 2 FROM dual;
--> N
--> 2
SELECT 1 n FROM dual UNION (SELECT 2 FROM dual INTERSECT SELECT 2 FROM dual) ORDER BY n;
--> N
--> 1
--> 2
SELECT NULL n FROM dual UNION ALL SELECT NULL FROM dual UNION ALL SELECT pay * 2 FROM staff WHERE id < 3 ORDER BY 1;
--> N
--> 161
--> 1800
-->
-->
SELECT pay * 2 n FROM staff WHERE id = 2 UNION SELECT 161.0 FROM dual;
--> N
--> 161
SELECT id FROM dept UNION SELECT name FROM dept;
--! ORA-01790
SELECT id, name FROM dept UNION SELECT id FROM dept;
--! ORA-01789
