-- source: SQL Language Reference 18c, Hierarchical Queries; answers by reasoning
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

SELECT LEVEL l, LPAD('.', LEVEL - 1, '.') || name n FROM staff START WITH boss IS NULL CONNECT BY PRIOR id = boss
 ORDER SIBLINGS BY name DESC;
--> L,N
--> 1,Ada
--> 2,.Cy
--> 3,..Ed
--> 3,..Di
--> 2,.Bo
SELECT SYS_CONNECT_BY_PATH(name, '/') p, CONNECT_BY_ROOT name r, PRIOR name b, CONNECT_BY_ISLEAF f FROM staff
 START WITH id = 3 CONNECT BY boss = PRIOR id ORDER SIBLINGS BY id;
--> P,R,B,F
--> /Cy,Cy,,0
--> /Cy/Di,Cy,Cy,1
--> /Cy/Ed,Cy,Cy,1
SELECT name FROM staff START WITH id = 4 CONNECT BY id = PRIOR boss;
--> NAME
--> Di
--> Cy
--> Ada
-- WHERE drops a row, and CONNECT BY its whole branch.
SELECT COUNT(*) n FROM staff WHERE id <> 3 START WITH id = 1 CONNECT BY PRIOR id = boss;
--> N
--> 4
SELECT COUNT(*) n FROM staff START WITH id = 1 CONNECT BY PRIOR id = boss AND id <> 3;
--> N
--> 2
SELECT COUNT(*) n FROM staff CONNECT BY PRIOR id = boss;
--> N
--> 11
SELECT s.name s, d.name d FROM staff s, dept d WHERE d.id = s.dept START WITH s.id = 3 CONNECT BY PRIOR s.id = s.boss;
--> S,D
--> Cy,Maps
--> Di,Maps
SELECT SUM(LEVEL) s FROM dual CONNECT BY LEVEL <= 5000;
--> S
--> 12502500
SELECT ROWNUM r FROM dual CONNECT BY ROWNUM <= 2;
--> R
--> 1
--> 2
SELECT REGEXP_SUBSTR('a,b', '[^,]+', 1, LEVEL) p FROM dual CONNECT BY REGEXP_SUBSTR('a,b', '[^,]+', 1, LEVEL) IS NOT NULL;
--> P
--> a
--> b
SELECT name, (SELECT COUNT(*) FROM staff START WITH boss = s.id CONNECT BY PRIOR id = boss) n FROM staff s WHERE id = 1;
--> NAME,N
--> Ada,4
UPDATE staff SET boss = 4 WHERE id = 1;
SELECT COUNT(*) FROM staff START WITH id = 1 CONNECT BY PRIOR id = boss;
--! ORA-01436
SELECT name, CONNECT_BY_ISCYCLE c FROM staff START WITH id = 1 CONNECT BY NOCYCLE PRIOR id = boss ORDER BY id;
--> NAME,C
--> Ada,0
--> Bo,0
--> Cy,0
--> Di,1
--> Ed,0
