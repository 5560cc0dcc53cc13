-- source: PL/SQL Language Reference, autonomous transactions
-- only: postgres (the embedded database has one writer)
CREATE TABLE notes (n NUMBER);
INSERT INTO notes VALUES (5);
DECLARE PRAGMA AUTONOMOUS_TRANSACTION; BEGIN INSERT INTO notes SELECT COUNT(*) FROM notes; COMMIT; END;
/
ROLLBACK;
SELECT n FROM notes;
--> N
--> 0
