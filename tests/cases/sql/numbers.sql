-- source: SQL Language Reference 18c, NUMBER Data Type; answers by reasoning
CREATE TABLE t (k NUMBER, a NUMBER, b NUMBER);
INSERT INTO t VALUES (1, 0.1, 0.2);
INSERT INTO t VALUES (2, 7, 2);
INSERT INTO t VALUES (3, 12345678901234567890123456789012345678, 1);
INSERT INTO t VALUES (4, -10, 4);
INSERT INTO t VALUES (5, NULL, 0);
SELECT a + b s, a - b d, a * b p, a / b q FROM t WHERE k IN (1, 2, 4, 5) ORDER BY k;
--> S,D,P,Q
--> 0.3,-0.1,0.02,0.5
--> 9,5,14,3.5
--> -6,-14,-40,-2.5
--> ,,,
SELECT a + b s FROM t WHERE k = 3;
--> S
--> 12345678901234567890123456789012345679
SELECT k FROM t WHERE a + b = 0.3;
--> K
--> 1
SELECT k FROM t WHERE a > 12345678901234567890123456789012345677;
--> K
--> 3
SELECT k FROM t ORDER BY a;
--> K
--> 4
--> 1
--> 2
--> 3
--> 5
SELECT k FROM t ORDER BY a * -1 DESC;
--> K
--> 5
--> 4
--> 1
--> 2
--> 3
SELECT ROUND(b / a, 30) q FROM t WHERE k = 2;
--> Q
--> 0.285714285714285714285714285714
SELECT MOD(a, b) m, REMAINDER(a, b) r, ROUND(a / b) n, TRUNC(a / b) t, FLOOR(a / b) f, CEIL(a / b) c FROM t WHERE k = 4;
--> M,R,N,T,F,C
--> -2,-2,-3,-2,-3,-2
SELECT MOD(k, b) m FROM t WHERE k = 5;
--> M
--> 5
SELECT k / b FROM t WHERE k = 5;
--! ORA-01476
SELECT a * 1e100 FROM t WHERE k = 3;
--! ORA-01426
-- A guard keeps a division from running.
SELECT CASE WHEN b = 0 THEN 0 ELSE k / b END c, DECODE(b, 0, -1, k / b) d FROM t WHERE k = 5;
--> C,D
--> 0,-1
SELECT CASE WHEN k = 9 THEN 1 / 0 ELSE 1 END c FROM t WHERE k = 5;
--> C
--> 1
SELECT COUNT(DISTINCT x) n FROM (SELECT a * 10 x FROM t WHERE k = 1 UNION ALL SELECT 1.00 FROM dual);
--> N
--> 1
SELECT a * 10 || '' x, a || '' y FROM t WHERE k = 1;
--> X,Y
--> 1,.1
