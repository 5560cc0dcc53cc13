-- source: SQL Language Reference 18c, DECODE, CASE Expressions and NULL-Related Functions; answers by reasoning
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

SELECT DECODE(dept, 10, 'ten', NULL, 'none') d, CASE dept WHEN 10 THEN 'ten' WHEN NULL THEN 'none' ELSE 'else' END c
  FROM staff WHERE id IN (1, 3, 10) ORDER BY id;
--> D,C
--> ten,ten
--> ,else
--> none,else
-- The first result of DECODE gives the type, and a NULL there makes it text.
SELECT MAX(DECODE(id, 0, NULL, id)) t, MAX(DECODE(id, 0, 0, id)) n FROM staff;
--> T,N
--> 4,10
SELECT NVL(pay, '7') a, NVL2(boss, 'y', 'n') b, COALESCE(pay, dept, id) c, NULLIF(boss, 3) d FROM staff WHERE id = 10;
--> A,B,C,D
--> 7,y,10,
SELECT COUNT(*) n FROM staff WHERE LNNVL(pay > 100);
--> N
--> 3
SELECT SUM(CASE WHEN pay > 100 THEN 1 END) n FROM staff;
--> N
--> 2
SELECT CASE WHEN id = 1 THEN 1 ELSE 'x' END FROM staff;
--! ORA-00932
