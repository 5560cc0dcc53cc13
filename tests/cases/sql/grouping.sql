-- source: SQL Language Reference 18c, Aggregate Functions, and group_by_clause; answers by reasoning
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

SELECT dept, COUNT(*) n, COUNT(pay) p, SUM(pay) s, AVG(pay) a, MIN(pay) l FROM staff GROUP BY dept ORDER BY dept;
--> DEPT,N,P,S,A,L
--> 10,2,2,980.5,490.25,80.5
--> 20,2,2,1080.5,540.25,80.5
--> ,1,0,,,
SELECT COUNT(*) n, SUM(pay) s, MAX(name) m FROM staff WHERE id < 0;
--> N,S,M
--> 0,,
SELECT dept FROM staff GROUP BY dept HAVING SUM(pay) > 999;
--> DEPT
--> 20
SELECT COUNT(DISTINCT pay) n, SUM(DISTINCT pay) s, MEDIAN(pay) m FROM staff;
--> N,S,M
--> 3,1980.5,490.25
SELECT VARIANCE(id) v, STDDEV(id) s, VAR_POP(id * 3) p FROM staff WHERE id <= 3;
--> V,S,P
--> 1,1,6
SELECT VARIANCE(id) v, VAR_SAMP(id) s FROM staff WHERE id = 1;
--> V,S
--> 0,
SELECT MAX(SUM(pay)) m FROM staff GROUP BY dept;
--> M
--> 1080.5
SELECT TRUNC(pay / 500) + 1 band, COUNT(*) n FROM staff GROUP BY TRUNC(pay / 500) ORDER BY COUNT(*) DESC, 1;
--> BAND,N
--> 1,2
--> 2,1
--> 3,1
--> ,1
-- A number in GROUP BY is a constant, not a position.
SELECT COUNT(*) n FROM staff GROUP BY 1;
--> N
--> 5
SELECT 'x' x FROM staff HAVING COUNT(*) = 5;
--> X
--> x
SELECT 'x' x FROM staff WHERE id < 0 GROUP BY 'x';
--> X
SELECT dept, MAX(name) KEEP (DENSE_RANK FIRST ORDER BY pay) low FROM staff WHERE dept > 0 GROUP BY dept ORDER BY 1;
--> DEPT,LOW
--> 10,Bo
--> 20,Di
SELECT dept, (SELECT name FROM dept WHERE id = s.dept) d FROM staff s WHERE dept = 10 GROUP BY dept;
--> DEPT,D
--> 10,Books
SELECT UNIQUE pay FROM staff WHERE pay < 100;
--> PAY
--> 80.5
SELECT name, COUNT(*) FROM staff;
--! ORA-00937
SELECT name FROM staff GROUP BY dept;
--! ORA-00979
SELECT 1 FROM staff WHERE COUNT(*) > 1;
--! ORA-00934
