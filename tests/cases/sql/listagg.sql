-- source: SQL Language Reference 18c, LISTAGG; answers by reasoning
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

SELECT dept, LISTAGG(name, ';') WITHIN GROUP (ORDER BY pay DESC) l FROM staff GROUP BY dept ORDER BY dept;
--> DEPT,L
--> 10,Ada;Bo
--> 20,Cy;Di
--> ,Ed
SELECT LISTAGG(boss) WITHIN GROUP (ORDER BY id) a, LISTAGG(DISTINCT pay, '/') WITHIN GROUP (ORDER BY pay) b FROM staff;
--> A,B
--> 1133,80.5/900/1000
SELECT NVL(LISTAGG(pay, ';') WITHIN GROUP (ORDER BY id), 'none') l FROM staff WHERE id = 10;
--> L
--> none
SELECT LISTAGG(name, ';') WITHIN GROUP (ORDER BY name DESC) OVER (PARTITION BY dept) l FROM staff WHERE id < 4 ORDER BY id;
--> L
--> Bo;Ada
--> Bo;Ada
--> Cy
