-- source: PL/SQL Language Reference: SQL%ROWCOUNT is that of the last statement, in whichever routine it ran
CREATE TABLE counter (id NUMBER, n NUMBER);
INSERT INTO counter VALUES (1, 0);
CREATE TABLE bills (id NUMBER, label VARCHAR2(40));
CREATE PACKAGE billing AS
  too_large EXCEPTION;
END;
/
CREATE FUNCTION next_number RETURN NUMBER IS
  taken NUMBER;
BEGIN
  UPDATE counter SET n = n + 1 WHERE id = 1 RETURNING n INTO taken;
  RETURN taken;
END;
/
CREATE PROCEDURE touch(which NUMBER) IS BEGIN UPDATE counter SET n = n WHERE id = which; END;
/
CREATE TRIGGER numbered BEFORE INSERT ON bills FOR EACH ROW
BEGIN
  IF :new.id > 99 THEN RAISE billing.too_large; END IF;
  :new.label := LPAD(next_number, 3, '0') || TO_CHAR(next_number, '00') || ' ' || GREATEST(next_number, 0);
  touch(:new.id);
  :new.label := :new.label || CASE WHEN SQL%NOTFOUND THEN ' none' ELSE ' ' || SQL%ROWCOUNT END;
END;
/
INSERT INTO bills (id) VALUES (1);
INSERT INTO bills (id) VALUES (2);
SELECT label FROM bills ORDER BY id;
--> LABEL
--> 001 02 3 1
--> 004 05 6 none
BEGIN
  INSERT INTO bills (id) VALUES (100);
EXCEPTION WHEN billing.too_large THEN
  DBMS_OUTPUT.PUT_LINE('too large');
END;
/
--> too large
