-- source: SQL Language Reference 18c, Blank-Padded and Nonpadded Comparison Semantics; answers by reasoning
CREATE TABLE t (c CHAR(5), d CHAR(3), v VARCHAR2(5));
CREATE INDEX t_c ON t (c);
INSERT INTO t VALUES ('ab', 'ab', 'ab');
SELECT LENGTH(c) l, c || '|' j, UPPER(c) || '|' u, INSTR(c, ' ') i, LPAD(c, 6, '*') || '|' p FROM t;
--> L,J,U,I,P
--> 5,ab   |,AB   |,3,*ab   |
SELECT COUNT(*) n FROM t WHERE c = 'ab' AND c = 'ab        ' AND c = d AND c IN ('x', 'ab') AND c BETWEEN 'ab' AND 'ab';
--> N
--> 1
SELECT COUNT(*) n FROM t WHERE c = v OR v = 'ab ' OR c LIKE 'ab' OR c > 'ab' OR c = 'ab   x';
--> N
--> 0
SELECT COUNT(*) n FROM t WHERE c > v AND RTRIM(c) = v AND c LIKE 'ab___';
--> N
--> 1
SELECT COUNT(*) n FROM t a JOIN t b ON a.c = b.d WHERE a.c IN (SELECT d FROM t);
--> N
--> 1
SELECT DECODE(c, 'ab', 'same', 'differs') d, CASE c WHEN 'ab' THEN 'same' ELSE 'differs' END c FROM t;
--> D,C
--> differs,same
SELECT MAX(c) || '|' m FROM t;
--> M
--> ab   |
VARIABLE v VARCHAR2(5)
VARIABLE c CHAR(2)
EXECUTE :v := 'ab'; :c := 'ab'
SELECT (SELECT COUNT(*) FROM t WHERE c = :v) v, (SELECT COUNT(*) FROM t WHERE c = :c) c FROM dual;
--> V,C
--> 0,1
-- NVL gives VARCHAR2, which is compared without padding.
SELECT COUNT(*) n FROM (SELECT CAST('ab' AS CHAR(4)) code FROM dual) WHERE NVL(code, 'x') = 'ab';
--> N
--> 0
