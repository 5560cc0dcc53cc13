-- source: SQL*Plus's commands, as docs/sql-command.md describes them; answers by reasoning
-- unchecked: names come from substitution variables
REM It's a remark & nothing more
DEFINE name = 'O''Hara'
DEFINE t = things
CREATE TABLE &t._old (k NUMBER(3) NOT NULL, s VARCHAR2(30));
INSERT INTO things_old -- R&D wrote this
  VALUES (1, q'[&name & Sons]');
/
SELECT COUNT(*) n, MAX(s) s FROM things_old;
--> N,S
--> 2,O'Hara & Sons
SELECT 'AT&X' FROM dual;
--! SP2-0135 X
SET DEFINE OFF
SELECT 'AT&X' s FROM dual;
--> S
--> AT&X
SET DEFINE ON ESCAPE ON
SELECT 'AT\&X' s FROM dual;
--> S
--> AT&X
COLUMN total NEW_VALUE total
SELECT SUM(k) / 4 total FROM things_old;
--> TOTAL
--> 0.5
SELECT &total * 2 n FROM dual;
--> N
--> 1
DESCRIBE things_old
--> Name,Null?,Type
--> K,NOT NULL,NUMBER(3)
--> S,,VARCHAR2(30)
DESC nothing
--! ORA-04043
DELETE things_old
.
SELECT 'a,b' a, 'say "x"' b, NULL c FROM things_old WHERE ROWNUM = 1;
--> A,B,C
--> "a,b","say ""x""",
SET SERVEROUTPUT OFF
EXEC DBMS_OUTPUT.PUT_LINE('unseen')
SET SERVEROUTPUT ON SIZE UNLIMITED FORMAT WRAPPED
EXEC DBMS_OUTPUT.PUT_LINE('seen ' || -
  'twice'); RAISE NO_DATA_FOUND;
--> seen twice
--! ORA-01403
SET NONSENSE ON
--! SP2-0158
