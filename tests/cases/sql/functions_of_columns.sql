-- source: SQL Language Reference 18c, Single-Row Functions, and Format Models; answers by reasoning
CREATE TABLE t (s VARCHAR2(20), n NUMBER, d DATE, dm VARCHAR2(30), nm VARCHAR2(20));
INSERT INTO t VALUES ('hello wORLD', -1234.565, TO_DATE('2024-02-09 15:04:05', 'YYYY-MM-DD HH24:MI:SS'), 'fmDay DD Mon', '9G999D99MI');
SELECT SUBSTR(s, -5, 2) a, SUBSTR(s, 0, 2) b, INSTR(s, 'l', -1) c, INITCAP(s) d, TRANSLATE(s, 'lo ', 'L') e, RPAD(s, 3) f FROM t;
--> A,B,C,D,E,F
--> wO,he,4,Hello World,heLLwORLD,hel
SELECT ROUND(n, 2) a, TRUNC(n, -2) b, SIGN(n) c, POWER(SIGN(n) * 2, -2) d, ABS(n) e, SQRT(LENGTH(s) + 5) f FROM t;
--> A,B,C,D,E,F
--> -1234.57,-1200,-1,0.25,1234.565,4
SELECT TO_CHAR(d, dm) a, TO_CHAR(n, nm) b FROM t;
--> A,B
--> Friday 9 Feb,"1,234.57-"
-- Inside a condition or a key, the database itself must compute them.
SELECT COUNT(*) n FROM t WHERE TO_CHAR(d, dm) = 'Friday 9 Feb' AND TO_NUMBER(TO_CHAR(n, nm), nm) = -1234.57
   AND TO_CHAR(n, '999') = '####' AND TO_CHAR(d, 'HH:MI AM Q IW J') = '03:04 PM 1 06 2460350';
--> N
--> 1
VARIABLE mask VARCHAR2(20)
EXECUTE :mask := 'YYYYMMDDHH24MISS'
SELECT COUNT(*) n FROM t WHERE TO_CHAR(d, :mask) = '20240209150405' AND d = TO_DATE('20240209150405', :mask);
--> N
--> 1
SELECT COUNT(*) FROM t WHERE TO_CHAR(d, s) = 'x';
--! ORA-01821
SELECT COUNT(*) FROM t WHERE SQRT(n) > 1;
--! ORA-01428
SELECT COUNT(*) n FROM t WHERE USER || s = 'SCOTT' || s;
--> N
--> 1
