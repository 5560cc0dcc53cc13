-- source: SQL Language Reference 18c, Joins; answers by reasoning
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

SELECT /*+ USE_NL(s d) */ s.name s, d.name d FROM staff s JOIN dept d ON d.id = s.dept AND s.pay > 100 ORDER BY 1;
--> S,D
--> Ada,Books
--> Cy,Maps
SELECT s.id s, d.id d FROM staff s FULL JOIN dept d ON d.id = s.dept WHERE s.id IS NULL OR d.id IS NULL ORDER BY 1;
--> S,D
--> 10,
--> ,30
SELECT COUNT(*) n FROM staff s RIGHT OUTER JOIN dept d ON d.id = s.dept;
--> N
--> 5
SELECT COUNT(*) n FROM staff CROSS JOIN dept;
--> N
--> 15
SELECT id, s.name s, d.name d FROM staff s JOIN dept d USING (id);
--> ID,S,D
--> 10,Ed,Books
SELECT id FROM staff FULL JOIN dept USING (id) WHERE id > 4 ORDER BY id;
--> ID
--> 10
--> 20
--> 30
SELECT * FROM (SELECT id dept, name title FROM dept) NATURAL JOIN (SELECT dept, name FROM staff WHERE id = 3);
--> DEPT,TITLE,NAME
--> 20,Maps,Cy
SELECT COUNT(*) n FROM dept d LEFT JOIN (staff s JOIN staff b ON b.id = s.boss) ON s.dept = d.id;
--> N
--> 4
SELECT COUNT(*) n FROM dept a, staff s LEFT JOIN dept d ON d.id = s.dept;
--> N
--> 15
SELECT COUNT(*) n FROM staff s JOIN dept d ON s.pay * 2 > d.id * 10;
--> N
--> 8
SELECT name FROM staff, dept;
--! ORA-00918
SELECT COUNT(*) n, COUNT(s.id) s, COUNT(d.id) d FROM staff s FULL JOIN dept d ON s.pay > d.id * 45;
--> N,S,D
--> 7,6,4
