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
CREATE TABLE lines (n NUMBER UNIQUE, text VARCHAR2(5));
INSERT INTO lines SELECT DECODE(LEVEL, 1, 2, 2, 1, LEVEL), CHR(96 + LEVEL) FROM dual CONNECT BY LEVEL <= 4;
BEGIN
  DELETE lines WHERE n = 4;
  UPDATE lines SET n = n + 1;
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
  UPDATE lines SET n = n - 1 WHERE n < 4;
END;
/
--> 3
UPDATE lines SET n = n + 2 WHERE n < 4;
--! ORA-00001
SELECT LISTAGG(n || text, ' ') WITHIN GROUP (ORDER BY n) AS all_lines FROM lines;
--> ALL_LINES
--> 1b 2a 4c
