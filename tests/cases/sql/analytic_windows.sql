-- source: SQL Language Reference 18c, windowing_clause, LAST_VALUE and COUNT; answers by reasoning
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

SELECT COUNT(*) OVER (ORDER BY id RANGE BETWEEN 2 PRECEDING AND CURRENT ROW) n FROM staff ORDER BY id;
--> N
--> 1
--> 2
--> 3
--> 3
--> 1
SELECT SUM(id) OVER (ORDER BY DATE '2024-01-01' + id RANGE 1 PRECEDING) s FROM staff ORDER BY id;
--> S
--> 1
--> 3
--> 5
--> 7
--> 10
SELECT LAST_VALUE(pay IGNORE NULLS) OVER (ORDER BY id) l, FIRST_VALUE(boss) IGNORE NULLS OVER (ORDER BY id) f
  FROM staff ORDER BY id;
--> L,F
--> 900,
--> 80.5,1
--> 1000,1
--> 80.5,1
--> 80.5,1
SELECT DISTINCT COUNT(DISTINCT pay) OVER () n FROM staff;
--> N
--> 3
SELECT DISTINCT NTH_VALUE(name, 2) OVER (ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) n FROM staff;
--> N
--> Bo
SELECT MIN(name) KEEP (DENSE_RANK LAST ORDER BY pay) OVER (PARTITION BY dept) top FROM staff ORDER BY id;
--> TOP
--> Ada
--> Ada
--> Cy
--> Cy
--> Ed
SELECT LAG(boss, 2, 0) IGNORE NULLS OVER (ORDER BY id) b, LEAD(pay) IGNORE NULLS OVER (ORDER BY id DESC) p FROM staff ORDER BY id;
--> B,P
--> 0,
--> 0,900
--> 0,80.5
--> 1,1000
--> 1,80.5
