-- source: PL/SQL Language Reference 18c, PL/SQL Triggers and Nested Subprograms; answers by reasoning
CREATE TABLE staff (id NUMBER PRIMARY KEY, pay NUMBER(7,2), hired DATE);
CREATE TABLE limits (hired DATE, most NUMBER);
CREATE TABLE trail (place ROWID, note VARCHAR2(20));
INSERT INTO limits VALUES (DATE '2020-01-01', 100);
CREATE PACKAGE rules AS
  founded CONSTANT DATE := TO_DATE('2020-01-01', 'YYYY-MM-DD');
  CURSOR limits_of(day DATE) IS SELECT most FROM limits WHERE hired <= day;
  PROCEDURE record(place ROWID, note VARCHAR2, pay NUMBER, day DATE);
END;
/
CREATE PACKAGE BODY rules AS
  PROCEDURE record(place ROWID, note VARCHAR2, pay NUMBER, day DATE) IS
  BEGIN
    INSERT INTO trail VALUES (place, note);
    FOR one IN limits_of(NVL(day, founded)) LOOP
      IF pay > one.most THEN RAISE VALUE_ERROR; END IF;
    END LOOP;
  END;
END;
/
CREATE TRIGGER audits AFTER INSERT OR UPDATE ON staff FOR EACH ROW
DECLARE
  note VARCHAR2(20);
  changes NUMBER := 0;
  PROCEDURE compare(name VARCHAR2, differs BOOLEAN, total IN OUT NUMBER) IS
  BEGIN
    IF NOT NVL(differs, TRUE) THEN RETURN; END IF;
    note := note || name || :NEW.id || ' ';
    total := total + 1;
  END;
BEGIN
  compare('pay', :NEW.pay <> :OLD.pay, changes);
  compare('hired', :NEW.hired <> :OLD.hired, changes);
  rules.record(:NEW.ROWID, note || changes, :NEW.pay, :NEW.hired);
EXCEPTION WHEN OTHERS THEN
  RAISE_APPLICATION_ERROR(-20001, 'refused with ' || SQLCODE);
END;
/
INSERT INTO staff VALUES (1, 50, DATE '2021-01-01');
INSERT INTO staff VALUES (2, 101, NULL);
--! ORA-20001 refused with -6502
UPDATE staff SET pay = 60;
SELECT id, note FROM trail LEFT JOIN staff ON staff.ROWID = place ORDER BY note;
--> ID,NOTE
--> 1,pay1 1
--> 1,pay1 hired1 2
