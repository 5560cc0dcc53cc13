-- source: SQL Language Reference 18c, Analytic Functions; answers by reasoning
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

SELECT id, RANK() OVER (ORDER BY pay) r, DENSE_RANK() OVER (ORDER BY pay DESC) d,
       ROW_NUMBER() OVER (PARTITION BY dept ORDER BY pay) n, NTILE(2) OVER (ORDER BY id) t FROM staff ORDER BY id;
--> ID,R,D,N,T
--> 1,3,3,2,1
--> 2,1,4,1,1
--> 3,4,2,2,1
--> 4,1,4,1,2
--> 10,5,1,1,2
SELECT SUM(pay) OVER (ORDER BY pay) a, SUM(pay) OVER (ORDER BY id ROWS 1 PRECEDING) b,
       MAX(pay) OVER (PARTITION BY dept) c, COUNT(pay) OVER () d FROM staff ORDER BY id;
--> A,B,C,D
--> 1061,900,900,4
--> 161,980.5,900,4
--> 2061,1080.5,1000,4
--> 161,1080.5,1000,4
--> 2061,80.5,,4
SELECT LAG(name) OVER (ORDER BY id) a, LEAD(pay, 2, 0) OVER (ORDER BY id) b, FIRST_VALUE(name) OVER (ORDER BY id) c,
       LAST_VALUE(name) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) d FROM staff ORDER BY id;
--> A,B,C,D
--> ,1000,Ada,Ed
--> Ada,80.5,Ada,Ed
--> Bo,,Ada,Ed
--> Cy,0,Ada,Ed
--> Di,0,Ada,Ed
SELECT RATIO_TO_REPORT(id) OVER () r, CUME_DIST() OVER (ORDER BY id) c, PERCENT_RANK() OVER (ORDER BY id) p,
       AVG(id) OVER (ORDER BY id) a FROM staff ORDER BY id;
--> R,C,P,A
--> 0.05,0.2,0,1
--> 0.1,0.4,0.25,1.5
--> 0.15,0.6,0.5,2
--> 0.2,0.8,0.75,2.5
--> 0.5,1,1,4
SELECT dept, SUM(SUM(pay)) OVER (ORDER BY dept) s FROM staff GROUP BY dept ORDER BY dept;
--> DEPT,S
--> 10,980.5
--> 20,2061
--> ,2061
SELECT name FROM (SELECT name, ROW_NUMBER() OVER (ORDER BY id) n FROM staff) WHERE n * 3 > 12;
--> NAME
--> Ed
SELECT 1 FROM staff WHERE RANK() OVER (ORDER BY id) = 1;
--! ORA-30483
