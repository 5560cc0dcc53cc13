-- source: SQL Language Reference 18c, Floating-Point Numbers; answers by reasoning
CREATE TABLE t (k NUMBER, d BINARY_DOUBLE, f BINARY_FLOAT);
INSERT INTO t VALUES (1, 0.5, 0.25);
INSERT INTO t VALUES (2, BINARY_DOUBLE_NAN, -1);
INSERT INTO t VALUES (3, BINARY_DOUBLE_INFINITY, 0);
INSERT INTO t VALUES (4, -2, NULL);
SELECT k FROM t ORDER BY d;
--> K
--> 4
--> 1
--> 3
--> 2
SELECT d + f a, d * k b, TO_CHAR(d) c FROM t WHERE k = 1;
--> A,B,C
--> 0.75,0.5,5.0E-001
SELECT k FROM t WHERE d IS NAN;
--> K
--> 2
SELECT NANVL(d, 7) n FROM t WHERE k = 2;
--> N
--> 7
SELECT k / f q FROM t WHERE k = 3;
--> Q
--> Inf
SELECT SUM(d) s, MIN(f) m FROM t WHERE k IN (1, 4);
--> S,M
--> -1.5,0.25
