-- source: PL/SQL User's Guide 2.2, packages
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
CREATE PACKAGE counter AS
  step CONSTANT NUMBER := 2;
  total NUMBER := 0;
  too_big EXCEPTION;
  CURSOR people RETURN staff%ROWTYPE;
  PROCEDURE add(times NUMBER := 1);
END;
/
BEGIN counter.add; END;
/
--! ORA-04067
CREATE PACKAGE BODY counter AS
  ceiling NUMBER;
  CURSOR people RETURN staff%ROWTYPE IS SELECT * FROM staff ORDER BY id;
  PROCEDURE add(times NUMBER := 1) IS
  BEGIN
    total := total + times * step;
    IF total > ceiling THEN RAISE too_big; END IF;
  END;
BEGIN
  SELECT COUNT(*) * 2 INTO ceiling FROM staff;
  DBMS_OUTPUT.PUT_LINE('started');
END;
/
DECLARE r staff%ROWTYPE; BEGIN counter.add; OPEN counter.people; FETCH counter.people INTO r; END;
/
--> started
CREATE TABLE unrelated (n NUMBER);
DECLARE r staff%ROWTYPE;
BEGIN
  FETCH counter.people INTO r;
  counter.add(3);
EXCEPTION WHEN counter.too_big THEN DBMS_OUTPUT.PUT_LINE(r.name || counter.total);
END;
/
--> Bo8
BEGIN DBMS_OUTPUT.PUT_LINE(counter.ceiling); END;
/
--! ORA-06550 PLS-00302
