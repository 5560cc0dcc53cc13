-- source: SQL Language Reference 18c, INSERT; answers by reasoning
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

CREATE TABLE low (id NUMBER PRIMARY KEY, note VARCHAR2(5) DEFAULT 'low');
CREATE TABLE high (id NUMBER, pay NUMBER);
-- The query sees none of the rows that the statement adds.
INSERT INTO dept SELECT id + 1, name FROM dept;
SELECT COUNT(*) n FROM dept;
--> N
--> 6
INSERT ALL WHEN pay < 950 THEN INTO low (id) VALUES (id) WHEN pay > 100 THEN INTO high SELECT id, pay FROM staff;
SELECT (SELECT SUM(id) FROM low) l, (SELECT SUM(id) FROM high) h FROM dual;
--> L,H
--> 7,4
TRUNCATE TABLE low;
TRUNCATE TABLE high;
INSERT FIRST WHEN pay < 950 THEN INTO low VALUES (id, DEFAULT) WHEN pay > 100 THEN INTO high ELSE INTO low VALUES (id, 'else')
SELECT id, pay FROM staff;
SELECT * FROM low UNION ALL SELECT id, 'high' FROM high ORDER BY 1;
--> ID,NOTE
--> 1,low
--> 2,low
--> 3,high
--> 4,low
--> 10,else
INSERT ALL INTO high VALUES (7, 7) INTO low (id) VALUES (1) SELECT * FROM dual;
--! ORA-00001
INSERT INTO high VALUES ((SELECT COUNT(*) FROM high), NULL);
SELECT id FROM high ORDER BY id;
--> ID
--> 1
--> 3
INSERT INTO high VALUES (1);
--! ORA-00947
INSERT INTO high (id) VALUES (1, 2);
--! ORA-00913
