-- source: PL/SQL Language Reference, package state
-- only: embedded (the server cannot share a package's variables)
CREATE TABLE t (n NUMBER);
CREATE PACKAGE tally AS n NUMBER := 0; END;
/
CREATE TRIGGER counted AFTER INSERT ON t FOR EACH ROW BEGIN tally.n := tally.n + :new.n; END;
/
INSERT INTO t SELECT LEVEL FROM dual CONNECT BY LEVEL <= 3;
EXECUTE DBMS_OUTPUT.PUT_LINE(tally.n)
--> 6
