-- source: PL/SQL Language Reference, %TYPE
CREATE TABLE t (name VARCHAR2(2));
CREATE PROCEDURE keep_it(text VARCHAR2) IS held t.name%TYPE := text; BEGIN DBMS_OUTPUT.PUT_LINE(held); END;
/
EXECUTE keep_it('long')
--! ORA-06502
ALTER TABLE t MODIFY (name VARCHAR2(9));
EXECUTE keep_it('long')
--> long
