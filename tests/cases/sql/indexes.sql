-- source: SQL Language Reference 18c, CREATE INDEX; answers by reasoning
CREATE TABLE t (k NUMBER, s VARCHAR2(9));
INSERT INTO t VALUES (1, 'Ab');
INSERT INTO t VALUES (1, NULL);
CREATE UNIQUE INDEX t_k ON t (k);
--! ORA-01452
CREATE INDEX t_k ON t (k DESC, s) TABLESPACE users NOLOGGING;
CREATE INDEX t_k ON t (s);
--! ORA-00955
CREATE UNIQUE INDEX t_s ON t (UPPER(s));
INSERT INTO t VALUES (2, 'aB');
--! ORA-00001 T_S
INSERT INTO t VALUES (2, NULL);
SELECT k FROM t WHERE UPPER(s) = 'AB';
--> K
--> 1
ALTER INDEX t_s REBUILD;
DROP INDEX t_s;
INSERT INTO t VALUES (2, 'aB');
DROP INDEX t_s;
--! ORA-01418
CREATE TABLE invoices (day DATE, quantity NUMBER, price NUMBER, total AS (quantity * price));
CREATE UNIQUE INDEX one_a_month ON invoices (TO_CHAR(day, 'YYYYMM'), total);
INSERT INTO invoices (day, quantity, price) VALUES (DATE '2024-03-01', 2, 1.5);
INSERT INTO invoices (day, quantity, price) VALUES (DATE '2024-03-09', 3, 1);
--! ORA-00001 ONE_A_MONTH
