-- source: reasoning: a mark where a number belongs must not shift the later numbers into its place
CREATE TABLE texts (id NUMBER, text VARCHAR2(12));
INSERT INTO texts VALUES (1, '/01/2012');
INSERT INTO texts VALUES (2, '01//2012');
INSERT INTO texts VALUES (3, '01/05/2012');
SELECT id FROM texts WHERE TO_DATE(DECODE(id, 1, text), 'MM/DD/YYYY') < SYSDATE;
--! ORA-01858
SELECT id FROM texts WHERE TO_DATE(DECODE(id, 2, text), 'MM/DD/YYYY') < SYSDATE;
--! ORA-01858
SELECT id FROM texts WHERE TO_DATE(DECODE(id, 3, text), 'MMDDYYYY') = DATE '2012-01-05';
--> ID
--> 3
