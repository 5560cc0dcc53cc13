-- source: SQL Language Reference, format models and the RR element
CREATE TABLE texts (id NUMBER, text VARCHAR2(20), mask VARCHAR2(30));
INSERT INTO texts VALUES (1, '05.03.2024 17:45', 'DD.MM.YYYY HH24:MI');
INSERT INTO texts VALUES (2, '04/30/2024', 'mm/dd/yyyy');
INSERT INTO texts VALUES (3, '09-dec-49', 'DD-MON-RR');
INSERT INTO texts VALUES (4, '09-Jan-50', 'DD-MON-RR');
INSERT INTO texts VALUES (5, '29-FEB-2024', 'DD-MON-YYYY');
INSERT INTO texts VALUES (6, '09-JAN-50', 'DD-MON-YYYY');
SELECT MAX(TO_CHAR(TO_DATE(text, mask), 'YYYY-MM-DD HH24:MI')) AS moment FROM texts GROUP BY id ORDER BY id;
--> MOMENT
--> 2024-03-05 17:45
--> 2024-04-30 00:00
--> 2049-12-09 00:00
--> 1950-01-09 00:00
--> 2024-02-29 00:00
--> 0050-01-09 00:00
SELECT MAX(TO_DATE(REPLACE(text, 'FEB', 'FIB'), mask)) FROM texts;
--! ORA-01843
