-- source: SQL Language Reference 18c, returning_clause; answers by reasoning
CREATE TABLE t (k NUMBER GENERATED ALWAYS AS IDENTITY, m NUMBER(4,1), c CHAR(3) DEFAULT 'x');
VARIABLE k NUMBER
VARIABLE s VARCHAR2(20)
INSERT INTO t (m) VALUES (1.25) RETURNING k, m || c || '|' INTO :k, :s;
PRINT k s
--> K
--> 1
--> S
--> 1.3x  |
INSERT INTO t (m) VALUES (2);
UPDATE t SET m = m * 2 WHERE k = 2 RETURNING m + 1 INTO :k;
DELETE t WHERE k = 1 RETURNING m INTO :s;
SELECT :k k, :s s FROM dual;
--> K,S
--> 5,1.3
INSERT INTO t (m) VALUES (3);
EXECUTE UPDATE t SET m = 0 RETURNING k INTO :k
--! ORA-01422
SELECT SUM(m) s FROM t;
--> S
--> 7
