-- source: PL/SQL Language Reference: a cursor FOR loop closes its cursor however it is left
CREATE TABLE notes (id NUMBER, note VARCHAR2(30));
CREATE TABLE visits (id NUMBER);
CREATE TRIGGER noted BEFORE INSERT ON notes FOR EACH ROW
DECLARE
  CURSOR two IS SELECT LEVEL AS n FROM dual CONNECT BY LEVEL <= 2;
  FUNCTION first_of(least NUMBER) RETURN NUMBER IS
  BEGIN
    FOR r IN (SELECT least + LEVEL AS n FROM dual CONNECT BY LEVEL <= 2) LOOP RETURN r.n; END LOOP;
  END;
BEGIN
  <<twice>> FOR turn IN 1 .. 2 LOOP
    FOR r IN two LOOP CONTINUE twice WHEN turn = 1; EXIT twice; END LOOP;
  END LOOP;
  :new.note := first_of(6) || CASE WHEN two%ISOPEN THEN ' open' ELSE ' closed' END;
  BEGIN
    FOR r IN two LOOP :new.note := r.n / :new.id; END LOOP;
  EXCEPTION WHEN ZERO_DIVIDE THEN
    IF two%ISOPEN THEN CLOSE two; ELSE :new.note := :new.note || ' closed'; END IF;
  END;
  FOR r IN two LOOP
    INSERT INTO visits VALUES (r.n);
    FOR again IN two LOOP NULL; END LOOP;
  END LOOP;
EXCEPTION WHEN CURSOR_ALREADY_OPEN THEN
  OPEN two;
  :new.note := :new.note || ' twice';
  CLOSE two;
END;
/
INSERT INTO notes (id) VALUES (0);
SELECT note, (SELECT COUNT(*) FROM visits) AS visits FROM notes;
--> NOTE,VISITS
--> 7 closed closed twice,1
