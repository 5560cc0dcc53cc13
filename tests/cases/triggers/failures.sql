-- source: PL/SQL Language Reference, exceptions in triggers and their restrictions
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
CREATE TABLE history (id NUMBER);
CREATE TRIGGER guard BEFORE UPDATE ON staff FOR EACH ROW
BEGIN
  INSERT INTO history VALUES (:old.id);
  IF :new.pay > 350 THEN raise_application_error(-20001, 'too much for ' || :new.name); END IF;
  IF :new.pay = 0 THEN COMMIT; END IF;
END;
/
UPDATE staff SET pay = pay + 100;
--! ORA-20001 too much for Cy
UPDATE staff SET pay = 0;
--! ORA-04092
BEGIN UPDATE staff SET pay = 400; EXCEPTION WHEN OTHERS THEN DBMS_OUTPUT.PUT_LINE(SQLCODE); END;
/
--> -20001
SELECT SUM(pay) AS pay, (SELECT COUNT(*) FROM history) AS kept FROM staff;
--> PAY,KEPT
--> 600,0
DROP TABLE history;
UPDATE staff SET pay = 1;
--! ORA-04098
DELETE FROM staff WHERE id > 1;
CREATE TABLE history (id NUMBER);
UPDATE staff SET pay = 1;
SELECT id FROM history;
--> ID
--> 1
