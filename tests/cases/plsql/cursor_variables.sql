-- source: PL/SQL Language Reference, cursor variables
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
DECLARE
  TYPE staff_rows IS REF CURSOR RETURN staff%ROWTYPE;
  a staff_rows;
  b SYS_REFCURSOR;
  r staff%ROWTYPE;
  n NUMBER;
  PROCEDURE start_at(c IN OUT staff_rows, first NUMBER) IS
  BEGIN OPEN c FOR SELECT * FROM staff WHERE id >= first ORDER BY id; END;
BEGIN
  start_at(a, 1);
  b := a;
  FETCH a INTO r;
  FETCH b INTO r;
  DBMS_OUTPUT.PUT_LINE(r.name || a%ROWCOUNT);
  start_at(a, 3);
  FETCH b INTO r;
  DBMS_OUTPUT.PUT_LINE(r.name);
  OPEN b FOR 'SELECT id, name FROM staff WHERE pay > :1' USING 0;
  BEGIN FETCH b INTO n; EXCEPTION WHEN ROWTYPE_MISMATCH THEN DBMS_OUTPUT.PUT_LINE('mismatch'); END;
  IF b%ROWCOUNT > 0 THEN DBMS_OUTPUT.PUT_LINE('a row was lost'); END IF;
  CLOSE b;
  IF NOT a%ISOPEN THEN DBMS_OUTPUT.PUT_LINE('both closed'); END IF;
END;
/
--> Bo2
--> Cy
--> mismatch
--> both closed
DECLARE
  TYPE staff_rows IS REF CURSOR RETURN staff%ROWTYPE;
  weak SYS_REFCURSOR;
  PROCEDURE take(c IN OUT staff_rows) IS BEGIN NULL; END;
BEGIN
  OPEN weak FOR SELECT 1 FROM dual;
  take(weak);
END;
/
--! ORA-06504
