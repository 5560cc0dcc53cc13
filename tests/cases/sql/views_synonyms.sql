-- source: SQL Language Reference 18c, CREATE VIEW and CREATE SYNONYM; answers by reasoning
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

CREATE VIEW totals (dept, total) AS SELECT dept, SUM(pay) FROM staff GROUP BY dept;
SELECT d.name FROM totals t JOIN dept d ON d.id = t.dept WHERE total > 999;
--> NAME
--> Maps
DELETE totals;
--! ORA-01732
CREATE OR REPLACE VIEW books AS SELECT id, name, dept, pay * 12 yearly FROM staff WHERE dept = 10 WITH CHECK OPTION;
INSERT INTO books (id, name, dept) VALUES (5, 'Flo', 10);
INSERT INTO books (id, name, dept) VALUES (6, 'Gus', 20);
--! ORA-01402
UPDATE books SET dept = 20;
--! ORA-01402
UPDATE books SET yearly = 0;
--! ORA-01733
UPDATE books SET name = UPPER(name);
DELETE books WHERE yearly < 1000;
SELECT name FROM staff ORDER BY id;
--> NAME
--> ADA
--> Cy
--> Di
--> FLO
--> Ed
CREATE VIEW fixed AS SELECT * FROM dept WITH READ ONLY;
DELETE fixed;
--! ORA-42399
CREATE SYNONYM units FOR dept;
CREATE PUBLIC SYNONYM sums FOR totals;
INSERT INTO units VALUES (40, 'More');
SELECT (SELECT COUNT(*) FROM fixed) f, COUNT(*) s FROM sums;
--> F,S
--> 4,3
DROP TABLE dept;
SELECT * FROM units;
--! ORA-00980
SELECT * FROM fixed;
--! ORA-04063
