-- source: SQL Language Reference 18c, constraint: uniqueness is judged when the statement ends; answers by reasoning
CREATE TABLE t (k NUMBER PRIMARY KEY, parent NUMBER REFERENCES t);
INSERT INTO t SELECT LEVEL, NULLIF(LEVEL + 1, 4) FROM dual CONNECT BY LEVEL <= 3;
UPDATE t SET k = k + 10, parent = parent + 10;
SELECT k, parent FROM t ORDER BY k;
--> K,PARENT
--> 11,12
--> 12,13
--> 13,
UPDATE t SET k = 12, parent = NULL;
--! ORA-00001
DELETE t;
SELECT COUNT(*) n FROM t;
--> N
--> 0
