-- source: SQL Language Reference 18c, Using Subqueries, and Comparison Conditions; answers by reasoning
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

SELECT name, (SELECT MAX(pay) FROM staff WHERE dept = d.id) top FROM dept d ORDER BY id;
--> NAME,TOP
--> Books,900
--> Maps,1000
--> Empty,
SELECT name FROM staff s WHERE pay > (SELECT AVG(pay) FROM staff WHERE dept = s.dept) ORDER BY 1;
--> NAME
--> Ada
--> Cy
SELECT (SELECT name FROM staff WHERE dept = d.id) FROM dept d;
--! ORA-01427
SELECT name FROM dept WHERE id = (SELECT dept FROM staff WHERE pay = 80.5);
--! ORA-01427
SELECT name FROM dept d WHERE NOT EXISTS (SELECT * FROM staff WHERE dept = d.id);
--> NAME
--> Empty
-- One NULL in the list makes NOT IN unknown for every row.
SELECT name FROM dept WHERE id NOT IN (SELECT dept FROM staff);
--> NAME
SELECT name FROM staff WHERE pay >= ALL (SELECT pay FROM staff WHERE dept IS NOT NULL);
--> NAME
--> Cy
SELECT COUNT(*) n FROM staff WHERE pay >= ALL (SELECT pay FROM staff);
--> N
--> 0
SELECT COUNT(*) n FROM staff WHERE pay > ALL (SELECT pay FROM staff WHERE dept = 30);
--> N
--> 5
SELECT COUNT(*) n FROM staff WHERE NOT pay > ANY (SELECT pay FROM staff);
--> N
--> 0
SELECT name FROM staff WHERE pay < SOME (100, 901) AND id <> ALL (2, 4);
--> NAME
--> Ada
SELECT name FROM staff WHERE (dept, pay) IN (SELECT dept, MIN(pay) FROM staff GROUP BY dept) ORDER BY 1;
--> NAME
--> Bo
--> Di
SELECT name FROM staff WHERE (dept, pay) IN ((10, 900.00), (20, '80.5')) ORDER BY 1;
--> NAME
--> Ada
--> Di
SELECT name FROM staff WHERE (dept, boss) NOT IN ((10, NULL)) ORDER BY 1;
--> NAME
--> Cy
--> Di
SELECT name FROM staff WHERE (dept, pay) = (SELECT 20, MAX(pay) FROM staff);
--> NAME
--> Cy
SELECT v.total FROM (SELECT dept, SUM(pay) total FROM staff GROUP BY dept) v WHERE v.total > 990;
--> TOTAL
--> 1080.5
SELECT name FROM dept d ORDER BY (SELECT SUM(pay) FROM staff WHERE dept = d.id) DESC;
--> NAME
--> Empty
--> Maps
--> Books
SELECT name FROM dept WHERE id IN (SELECT id, name FROM staff);
--! ORA-00913
-- An aggregate belongs to the SELECT that it stands in.
SELECT (SELECT SUM(d.id) FROM staff) s FROM dept d ORDER BY id;
--> S
--> 50
--> 100
--> 150
