-- source: the documented refusal to write through a LOB to its row
CREATE TABLE notes (body CLOB);
DECLARE text CLOB;
BEGIN
  INSERT INTO notes VALUES (EMPTY_CLOB()) RETURNING body INTO text;
  DBMS_LOB.WRITEAPPEND(text, 3, 'abc');
END;
/
--! ORA-03001 through its LOB
DECLARE
  scratch CLOB;
BEGIN
  DBMS_LOB.CREATETEMPORARY(scratch, TRUE);
  DBMS_OUTPUT.PUT_LINE(DBMS_LOB.ISTEMPORARY(scratch));
END;
/
--> 1
