-- source: PL/SQL Language Reference 18c, INSTEAD OF DML Triggers; SQL Language Reference, CREATE VIEW (OR REPLACE)
CREATE TABLE teams (id NUMBER PRIMARY KEY, name VARCHAR2(6));
CREATE TABLE staff (name VARCHAR2(6) PRIMARY KEY, team NUMBER REFERENCES teams);
CREATE SEQUENCE ids;
CREATE VIEW members AS SELECT s.name, t.name team FROM staff s JOIN teams t ON t.id = s.team;
CREATE TRIGGER keeps_members INSTEAD OF INSERT OR UPDATE OR DELETE ON members
BEGIN
  IF DELETING OR UPDATING THEN
    DELETE staff WHERE name = :OLD.name;
  END IF;
  IF NOT DELETING THEN
    INSERT INTO teams SELECT ids.NEXTVAL, :NEW.team FROM dual WHERE :NEW.team NOT IN (SELECT name FROM teams);
    INSERT INTO staff SELECT :NEW.name, id FROM teams WHERE name = :NEW.team;
  END IF;
END;
/
INSERT INTO members VALUES ('Ada', 'maps');
BEGIN
  INSERT INTO members (team, name) SELECT 'books', 'n' || LEVEL FROM dual CONNECT BY LEVEL <= 3;
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
  UPDATE members m SET team = UPPER(team) WHERE m.name <> 'n1';
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
  DELETE members WHERE name = 'n2';
END;
/
--> 3
--> 3
-- The second row fails, and takes the first with it.
INSERT INTO members SELECT 'Bo', 'pens' FROM dual CONNECT BY LEVEL <= 2;
--! ORA-00001
SELECT * FROM members ORDER BY name;
--> NAME,TEAM
--> Ada,MAPS
--> n1,books
--> n3,BOOKS
CREATE TRIGGER misplaced INSTEAD OF INSERT ON staff BEGIN NULL; END;
/
--! ORA-25002
CREATE OR REPLACE VIEW members AS SELECT name FROM staff;
SELECT COUNT(*) n FROM user_triggers;
--> N
--> 0
