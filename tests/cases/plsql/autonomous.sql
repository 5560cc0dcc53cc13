-- source: PL/SQL Language Reference, autonomous transactions
CREATE TABLE notes (text VARCHAR2(20));
CREATE PROCEDURE note(text VARCHAR2, ends BOOLEAN := TRUE) IS
  PRAGMA AUTONOMOUS_TRANSACTION;
BEGIN
  INSERT INTO notes VALUES (note.text);
  IF ends THEN COMMIT; END IF;
END;
/
BEGIN note('kept'); INSERT INTO notes VALUES ('undone'); ROLLBACK; END;
/
BEGIN note('left open', FALSE); END;
/
--! ORA-06519
SELECT text FROM notes;
--> TEXT
--> kept
