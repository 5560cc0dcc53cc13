-- source: SQL Language Reference 18c, Nulls; answers by reasoning
CREATE TABLE t (k NUMBER, s VARCHAR2(10), r VARCHAR2(10) DEFAULT 'x' NOT NULL);
INSERT INTO t (k, s) VALUES (1, '');
INSERT INTO t (k, s) VALUES (2, '  ');
INSERT INTO t (k, s) VALUES (3, 'ab');
SELECT k FROM t WHERE s IS NULL;
--> K
--> 1
SELECT COUNT(*) n FROM t WHERE s = '' OR s <> '';
--> N
--> 0
SELECT k FROM t WHERE TRIM(s) IS NULL ORDER BY k;
--> K
--> 1
--> 2
SELECT COUNT(SUBSTR(s, 3)) a, COUNT(RTRIM(s)) b, COUNT(REPLACE(s, 'ab')) c, COUNT(s || s) d, COUNT(LENGTH(s)) e FROM t;
--> A,B,C,D,E
--> 0,1,1,2,2
SELECT '<' || s || '>' c, NVL(LTRIM(s), 'none') n FROM t ORDER BY k;
--> C,N
--> <>,none
--> <  >,none
--> <ab>,ab
INSERT INTO t VALUES (4, 'a', '');
--! ORA-01400
UPDATE t SET r = TRIM(s) WHERE k = 2;
--! ORA-01407
