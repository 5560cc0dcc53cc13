-- source: SQL*Plus's commands, as docs/sql-command.md describes them; answers by reasoning
VARIABLE n NUMBER = 2.5
VAR s VARCHAR2(3)
VARIABLE list REFCURSOR
EXECUTE :s := :n
PRINT n :s
--> N
--> 2.5
--> S
--> 2.5
EXECUTE :s := 'four'
--! ORA-06502
BEGIN OPEN :list FOR SELECT LEVEL * :n v FROM dual CONNECT BY LEVEL <= 2; END;
/
PRINT list
--> V
--> 2.5
--> 5
PRINT list
--! ORA-24338
SELECT :other FROM dual;
--! SP2-0552 OTHER
CREATE FUNCTION half (x IN OUT NUMBER, unit VARCHAR2 DEFAULT 'm') RETURN NUMBER IS BEGIN RETURN x / 2; END;
/
SET AUTOPRINT ON
CALL half(:n) INTO :s;
--! ORA-06502
EXEC :n := half(:n)
--> N
--> 1.25
DESCRIBE half
--> Routine,Argument Name,Type,In/Out,Default?
--> FUNCTION HALF,,NUMBER,,
--> ,X,NUMBER,IN/OUT,
--> ,UNIT,VARCHAR2,IN,DEFAULT
