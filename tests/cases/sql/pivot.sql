-- source: SQL Language Reference 18c, SELECT, pivot_clause and unpivot_clause; answers by reasoning
CREATE TABLE sales (region VARCHAR2(5), quarter NUMBER(1), amount NUMBER(7,2));
INSERT INTO sales VALUES ('east', 1, 10.5);
INSERT INTO sales VALUES ('east', 1, 4);
INSERT INTO sales VALUES ('east', 2, 7);
INSERT INTO sales VALUES ('west', 2, 1);
INSERT INTO sales VALUES ('west', NULL, 2);

SELECT * FROM sales PIVOT (SUM(amount) FOR quarter IN (1 AS q1, 2, NULL other)) ORDER BY region;
--> REGION,Q1,2,OTHER
--> east,14.5,7,
--> west,,1,2
SELECT p.* FROM (SELECT * FROM sales) s
  PIVOT (COUNT(*) n, AVG(amount) mean FOR (region, quarter) IN (('east', 1) e1, ('west', 1))) p;
--> E1_N,E1_MEAN,'west'_1_N,'west'_1_MEAN
--> 2,7.25,0,
SELECT * FROM sales PIVOT (amount FOR quarter IN (1));
--! ORA-56902

CREATE VIEW totals AS SELECT * FROM sales PIVOT (SUM(amount) FOR quarter IN (1 q1, 2 q2));
SELECT * FROM totals UNPIVOT (amount FOR quarter IN (q1, q2 AS 'late'));
--> REGION,QUARTER,AMOUNT
--> east,Q1,14.5
--> east,late,7
--> west,late,1
SELECT * FROM totals UNPIVOT INCLUDE NULLS ((own, other) FOR quarter IN ((q1, q2) AS 1, (q2, q1) AS 2))
 WHERE region = 'west' ORDER BY quarter;
--> REGION,QUARTER,OWN,OTHER
--> west,1,,1
--> west,2,1,
