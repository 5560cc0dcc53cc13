-- source: Database Concepts, row format: an updated row keeps its place, so a full scan gives rows as they were inserted
CREATE TABLE t (n NUMBER, text VARCHAR2(5));
INSERT INTO t SELECT 4 - LEVEL, 'old' FROM dual CONNECT BY LEVEL <= 3;
UPDATE t SET text = 'new' WHERE n = 3;
SELECT n, text FROM t WHERE n > 1;
--> N,TEXT
--> 3,new
--> 2,old
