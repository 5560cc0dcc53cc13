-- source: Database Error Messages, ORA-14551 and ORA-14552
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
CREATE TABLE calls (n NUMBER);
CREATE FUNCTION logged(n NUMBER) RETURN NUMBER IS BEGIN INSERT INTO calls VALUES (logged.n); RETURN n; END;
/
CREATE FUNCTION committing(n NUMBER) RETURN NUMBER IS BEGIN COMMIT; RETURN n; END;
/
CREATE PACKAGE tally AS n NUMBER := 0; FUNCTION next RETURN NUMBER; END;
/
CREATE PACKAGE BODY tally AS FUNCTION next RETURN NUMBER IS BEGIN n := n + 1; RETURN n; END; END;
/
SELECT logged(id) FROM staff;
--! ORA-14551
SELECT COUNT(*) FROM staff WHERE logged(id) = 1;
--! ORA-14551
SELECT COUNT(*) FROM staff WHERE committing(id) = 1;
--! ORA-14552
UPDATE staff SET pay = logged(id) * tally.next / (3 - id);
--! ORA-01476
UPDATE staff SET pay = logged(id) WHERE id < 3;
SELECT (SELECT COUNT(*) FROM calls) AS calls, tally.next AS next FROM staff WHERE id < 3;
--> CALLS,NEXT
--> 2,4
--> 2,5
