-- source: SQL Language Reference 18c: Datetime Expressions, JSON_VALUE, BIN_TO_NUM, TO_NUMBER; answers by reasoning
CREATE TABLE calls (id NUMBER, started TIMESTAMP WITH TIME ZONE, details VARCHAR2(20), price VARCHAR2(5), marks VARCHAR2(2));
INSERT INTO calls VALUES (1, TIMESTAMP '2024-03-01 03:00:00 +00:00', '{"kind":"sms"}', '1,5', ',.');
INSERT INTO calls VALUES (2, TIMESTAMP '2024-03-01 06:00:00 +00:00', '{"kind":"voice"}', '2.25', '.,');
INSERT INTO calls VALUES (3, TIMESTAMP '2024-03-02 04:00:00 +00:00', NULL, NULL, '.,');
SELECT TO_CHAR(started AT TIME ZONE 'America/New_York', 'MM-DD') day, COUNT(*) n FROM calls
 GROUP BY TO_CHAR(started AT TIME ZONE 'America/New_York', 'MM-DD');
--> DAY,N
--> 02-29,1
--> 03-01,2
SELECT SUM(TO_NUMBER(price, '9D99', 'NLS_NUMERIC_CHARACTERS=' || marks)) total, MAX(BIN_TO_NUM(1, MOD(id, 2))) bits FROM calls;
--> TOTAL,BITS
--> 3.75,3
DELETE calls WHERE JSON_VALUE(details, '$.kind') = 'sms';
SELECT id FROM calls WHERE details IS JSON;
--> ID
--> 2
