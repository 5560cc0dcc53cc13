-- source: SQL Language Reference 18c, Implicit Data Conversion, and CAST; answers by reasoning
CREATE TABLE t (k NUMBER, s VARCHAR2(20), n NUMBER, d DATE, r RAW(4));
INSERT INTO t VALUES (1, '010', '9', '05-MAR-24', 'FF0a');
INSERT INTO t VALUES (2, ' 9.50 ', 10, NULL, NULL);
SELECT k FROM t WHERE s = 10;
--> K
--> 1
SELECT k FROM t WHERE s > n;
--> K
--> 1
SELECT k FROM t WHERE n > '9.5';
--> K
--> 2
SELECT s + 1 a, n || d b, LENGTH(n) c, r FROM t ORDER BY k;
--> A,B,C,R
--> 11,905-MAR-24,1,FF0A
--> 10.5,10,2,
SELECT CAST(s AS NUMBER(2)) a, CAST(n AS CHAR(3)) || '|' b, CAST(s AS VARCHAR2(2)) || '|' c FROM t ORDER BY k;
--> A,B,C
--> 10,9  |,01|
--> 10,10 |, 9|
SELECT CAST(n AS NUMBER(1)) FROM t WHERE k = 2;
--! ORA-01438
INSERT INTO t (k, s) VALUES (3, '1x');
SELECT COUNT(*) FROM t WHERE s = 10;
--! ORA-01722
UPDATE t SET n = s;
--! ORA-01722
UPDATE t SET d = '31-FEB-24';
--! ORA-01839
SELECT TO_DATE(s || '13', 'YYYMM') FROM t WHERE k = 1;
--! ORA-01843
SELECT k FROM t WHERE d = n;
--! ORA-00932
INSERT INTO t (r) VALUES ('xyz');
--! ORA-01465
SELECT SUM(s) s FROM t WHERE k < 3;
--> S
--> 19.5
