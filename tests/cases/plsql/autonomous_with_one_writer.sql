-- source: the documented limit of the embedded database
-- only: embedded (PostgreSQL has many writers)
CREATE TABLE notes (n NUMBER);
INSERT INTO notes VALUES (5);
DECLARE PRAGMA AUTONOMOUS_TRANSACTION; BEGIN INSERT INTO notes VALUES (6); COMMIT; END;
/
--! ORA-00060 one writer
SELECT n FROM notes;
--> N
--> 5
