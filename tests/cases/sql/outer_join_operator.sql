-- source: SQL Language Reference 18c, Outer Joins; answers by reasoning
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

SELECT d.name d, s.name s FROM dept d, staff s WHERE s.dept(+) = d.id ORDER BY d.id, s.id;
--> D,S
--> Books,Ada
--> Books,Bo
--> Maps,Cy
--> Maps,Di
--> Empty,
SELECT d.name d, s.name s FROM staff s, dept d WHERE s.dept(+) = d.id AND s.pay(+) > 950 ORDER BY d.id;
--> D,S
--> Books,
--> Maps,Cy
--> Empty,
-- Without the mark, a condition applies after the join.
SELECT d.name d, s.name s FROM dept d, staff s WHERE s.dept(+) = d.id AND s.pay > 950;
--> D,S
--> Maps,Cy
SELECT d.name FROM dept d, staff s WHERE s.dept(+) = d.id AND s.id IS NULL;
--> NAME
--> Empty
SELECT s.name s, b.name b, d.name d FROM dept d, staff b, staff s
 WHERE s.boss = b.id(+) AND b.dept = d.id(+) AND s.id IN (1, 10) ORDER BY s.id;
--> S,B,D
--> Ada,,
--> Ed,Cy,Maps
SELECT d.id, v.mark FROM dept d, (SELECT DISTINCT dept, 'x' mark FROM staff) v WHERE d.id = v.dept(+) ORDER BY 1;
--> ID,MARK
--> 10,x
--> 20,x
--> 30,
SELECT d.id, COUNT(s.id) n FROM dept d, staff s WHERE NVL(s.dept(+), 30) = d.id GROUP BY d.id ORDER BY 1;
--> ID,N
--> 10,2
--> 20,2
--> 30,1
SELECT 1 FROM dept d, staff s WHERE s.dept(+) = d.id(+);
--! ORA-01468
SELECT 1 FROM dept d, staff s WHERE s.dept(+) = d.id OR s.id = 1;
--! ORA-01719
