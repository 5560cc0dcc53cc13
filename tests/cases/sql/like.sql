-- source: SQL Language Reference 18c, LIKE Condition; answers by reasoning
CREATE TABLE t (k NUMBER, s VARCHAR2(10), p VARCHAR2(10));
INSERT INTO t VALUES (1, 'Abc', 'a%');
INSERT INTO t VALUES (2, 'a_c', 'a!_c');
INSERT INTO t VALUES (3, 'a\c', 'a\_');
INSERT INTO t VALUES (4, 'a*[é', 'a*[_');
INSERT INTO t VALUES (15, NULL, '%');
SELECT k FROM t WHERE s LIKE 'a%' ORDER BY k;
--> K
--> 2
--> 3
--> 4
SELECT k FROM t WHERE s LIKE p ORDER BY k;
--> K
--> 3
--> 4
SELECT k FROM t WHERE s LIKE p ESCAPE '!' ORDER BY k;
--> K
--> 2
--> 3
--> 4
SELECT k FROM t WHERE s LIKE '%\_%' ESCAPE '\';
--> K
--> 2
SELECT k FROM t WHERE s NOT LIKE '%c';
--> K
--> 4
SELECT k FROM t WHERE k LIKE '1_';
--> K
--> 15
SELECT k FROM t WHERE s LIKE 'a!c' ESCAPE '!';
--! ORA-01424
SELECT k FROM t WHERE s LIKE 'a' ESCAPE '!!';
--! ORA-01425
SELECT k, REGEXP_REPLACE(s, '(.)(.)', '\2\1') r FROM t WHERE REGEXP_LIKE(s, '^a[[:alpha:]]', 'i');
--> K,R
--> 1,bAc
