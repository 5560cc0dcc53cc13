-- source: SQL Language Reference 18c, ROWNUM Pseudocolumn, and row_limiting_clause; answers by reasoning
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

SELECT ROWNUM r, name FROM (SELECT name FROM staff ORDER BY pay DESC NULLS LAST) WHERE ROWNUM <= 2;
--> R,NAME
--> 1,Cy
--> 2,Ada
SELECT name FROM (SELECT v.*, ROWNUM r FROM (SELECT name FROM staff ORDER BY id DESC) v WHERE ROWNUM < 4) WHERE r > 1;
--> NAME
--> Di
--> Cy
-- Rows are numbered before they are counted, sorted or made distinct.
SELECT COUNT(*) n FROM staff WHERE ROWNUM < 2.5;
--> N
--> 2
SELECT name FROM (SELECT name FROM staff ORDER BY id) WHERE ROWNUM <= 2 ORDER BY name DESC;
--> NAME
--> Bo
--> Ada
SELECT DISTINCT dept FROM (SELECT dept FROM staff ORDER BY id) WHERE 2 >= ROWNUM;
--> DEPT
--> 10
SELECT COUNT(*) n FROM staff WHERE ROWNUM > 1;
--> N
--> 0
SELECT COUNT(*) n FROM staff WHERE ROWNUM = 2;
--> N
--> 0
SELECT COUNT(*) n FROM staff WHERE ROWNUM BETWEEN 1 AND 3 AND dept = 20;
--> N
--> 2
SELECT MAX(ROWNUM) m FROM staff WHERE dept = 10;
--> M
--> 2
SELECT (SELECT pay FROM staff WHERE pay < d.id * 9 AND ROWNUM = 1) p FROM dept d WHERE id = 10;
--> P
--> 80.5
SELECT id FROM staff ORDER BY id OFFSET 3 ROWS;
--> ID
--> 4
--> 10
SELECT id FROM staff ORDER BY id OFFSET 1 ROW FETCH NEXT 2.9 ROWS ONLY;
--> ID
--> 2
--> 3
SELECT pay FROM staff ORDER BY pay FETCH FIRST 1 ROW WITH TIES;
--> PAY
--> 80.5
--> 80.5
SELECT id FROM staff ORDER BY id FETCH FIRST 30 PERCENT ROWS ONLY;
--> ID
--> 1
--> 2
VARIABLE n NUMBER
SELECT COUNT(*) n FROM staff WHERE ROWNUM <= :n;
--> N
--> 0
EXECUTE :n := -1
SELECT id FROM staff FETCH FIRST :n ROWS ONLY;
--> ID
UPDATE staff SET boss = ROWNUM;
SELECT SUM(boss) s FROM staff;
--> S
--> 15
DELETE staff WHERE ROWNUM <= 3;
SELECT COUNT(*) n FROM staff;
--> N
--> 2
