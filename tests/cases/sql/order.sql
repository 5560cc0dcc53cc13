-- source: SQL Language Reference 18c, order_by_clause, and Character Values; answers by reasoning
CREATE TABLE t (k NUMBER, s VARCHAR2(5));
INSERT INTO t VALUES (10, 'a');
INSERT INTO t VALUES (9, 'B');
INSERT INTO t VALUES (-1, NULL);
INSERT INTO t VALUES (0.5, 'é');
INSERT INTO t VALUES (-20, '_');
SELECT k FROM t ORDER BY s;
--> K
--> 9
--> -20
--> 10
--> 0.5
--> -1
SELECT k FROM t ORDER BY s DESC;
--> K
--> -1
--> 0.5
--> 10
--> -20
--> 9
SELECT k FROM t ORDER BY s NULLS FIRST FETCH FIRST 2 ROWS ONLY;
--> K
--> -1
--> 9
SELECT k FROM t ORDER BY UPPER(s) DESC NULLS LAST;
--> K
--> 0.5
--> -20
--> 9
--> 10
--> -1
SELECT -k k FROM t ORDER BY k;
--> K
--> -10
--> -9
--> -0.5
--> 1
--> 20
SELECT TO_CHAR(k) c FROM t ORDER BY 1;
--> C
--> -1
--> -20
--> .5
--> 10
--> 9
SELECT MIN(s) a, MAX(s) b, MAX(k + 0) c, MIN(k) d FROM t;
--> A,B,C,D
--> B,é,10,-20
SELECT k FROM t WHERE s < 'a' ORDER BY k;
--> K
--> -20
--> 9
SELECT GREATEST(s, 'Z') g, LEAST(k, 2) l FROM t WHERE k IN (10, -1) ORDER BY k;
--> G,L
--> ,-1
--> a,2
SELECT DISTINCT s FROM t ORDER BY k;
--! ORA-01791
