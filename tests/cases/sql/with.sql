-- source: SQL Language Reference 18c, subquery_factoring_clause; answers by reasoning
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

WITH totals AS (SELECT dept, SUM(pay) total FROM staff GROUP BY dept), top AS (SELECT MAX(total) most FROM totals)
SELECT dept FROM totals, top WHERE total = most;
--> DEPT
--> 20
WITH dept (id) AS (SELECT 7 FROM dual) SELECT id FROM dept;
--> ID
--> 7
WITH chain (id, path, depth) AS (
  SELECT id, CAST(name AS VARCHAR2(99)), 1 FROM staff WHERE boss IS NULL
  UNION ALL
  SELECT s.id, c.path || '/' || s.name, c.depth + 1 FROM chain c JOIN staff s ON s.boss = c.id)
SELECT path FROM chain WHERE depth = 3 ORDER BY id;
--> PATH
--> Ada/Cy/Di
--> Ada/Cy/Ed
WITH f (n, product) AS (SELECT 1, 1 FROM dual UNION ALL SELECT n + 1, product * (n + 1) FROM f WHERE n < 25)
SELECT MAX(product) p FROM f;
--> P
--> 15511210043330985984000000
INSERT INTO dept WITH n AS (SELECT MAX(id) + 1 id FROM dept) SELECT id, 'New' FROM n;
SELECT id FROM dept WHERE name = 'New';
--> ID
--> 31
