-- source: the documented refusal
-- only: postgres (the engine runs the triggers of the embedded database)
CREATE TABLE t (n NUMBER);
CREATE PACKAGE tally AS n NUMBER := 0; END;
/
CREATE TRIGGER counted AFTER INSERT ON t BEGIN tally.n := tally.n + 1; END;
/
--! ORA-03001 the variables of a package
INSERT INTO t VALUES (1);
