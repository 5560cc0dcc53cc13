-- source: SQL Language Reference 18c, ROLLUP, CUBE and GROUPING SETS; answers by reasoning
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

SELECT dept, GROUPING(dept) g, COUNT(*) n FROM staff GROUP BY ROLLUP (dept) ORDER BY 2, 1;
--> DEPT,G,N
--> 10,0,2
--> 20,0,2
--> ,0,1
--> ,1,5
SELECT dept, boss, SUM(dept) s FROM staff WHERE id IN (2, 3, 4) GROUP BY ROLLUP (dept, boss) ORDER BY dept, boss;
--> DEPT,BOSS,S
--> 10,1,10
--> 10,,10
--> 20,1,20
--> 20,3,20
--> 20,,40
--> ,,50
SELECT GROUPING_ID(dept, boss) g, SUM(pay) s FROM staff WHERE id IN (2, 3) GROUP BY CUBE (dept, boss)
HAVING GROUPING(dept) = 1 ORDER BY 1;
--> G,S
--> 2,1080.5
--> 3,1080.5
SELECT NVL(TO_CHAR(dept), 'all') d, RANK() OVER (ORDER BY SUM(pay) DESC) r FROM staff WHERE dept > 0
 GROUP BY GROUPING SETS ((dept), ()) ORDER BY 2;
--> D,R
--> all,1
--> 20,2
--> 10,3
