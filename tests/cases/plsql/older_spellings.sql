-- source: PL/SQL User's Guide 2.2, chapters 2 and 4: forms that it calls legal
CREATE TABLE parts (id NUMBER(4) NOT NULL, name VARCHAR2(10), "TYPE" CHAR(1));
INSERT INTO parts VALUES (1, 'nut', 'A');
DECLARE
  rate REAL(7, 2) DEFAULT 1.005;
  same rate%TYPE := 25.;
  wide DOUBLE PRECISION := 2 ** 3 + -2 ** 2;
  code INTEGER(4) NOT NULL := 030;
  rough FLOAT(126) := 5E-3;
  word STRING(5) := 'a';
  letter CHARACTER := 'b';
  prose LONG := 'c';
  picture LONG RAW := 'FF';
  "on/off" BOOLEAN := 1 ~= 2 AND 1 ^= 2;
  net$pay# DEC(3) := 1;
  id parts.id%TYPE;
  count INTEGER := 0;
  modal NUMBER := 1;
  median NUMBER := 2;
  rows NATURAL := 3;
  SUBTYPE amount IS NUMBER;
  total amount(7, 2) := 1.234;
  SUBTYPE text IS VARCHAR2;
  sentence text;
  TYPE clock IS RECORD (second SMALLINT := 0, minute SMALLINT := 1, hour SMALLINT := 2, day DATE, time NUMBER);
  now clock;
  TYPE list IS TABLE OF parts.name%TYPE NOT NULL INDEX BY BINARY_INTEGER;
  names list;
  CURSOR c IS SELECT name, rowid FROM parts;
  r c%ROWTYPE;
  place ROWID;
  invalid_number EXCEPTION;
BEGIN
  count := count + 1;
  sentence := word || letter || prose || picture;
  DBMS_OUTPUT.PUT_LINE(rate || ' ' || same || ' ' || wide || ' ' || code || ' ' || rough || ' ' || sentence);
  IF "on/off" = TRUE THEN DBMS_OUTPUT.PUT_LINE(net$pay# + count + modal + median + rows + total + now.hour); END IF;
  INSERT INTO parts (id, name) VALUES (modal + 1, median);
  SELECT "TYPE", rowid INTO letter, place FROM parts WHERE name = 'nut';
  UPDATE parts SET name = letter WHERE rowid = CHARTOROWID(ROWIDTOCHAR(place));
  OPEN c;
  FETCH c INTO r;
  DELETE parts WHERE rowid = r.rowid;
  DBMS_OUTPUT.PUT_LINE(r.name || SQL%ROWCOUNT);
  COMMIT WORK COMMENT 'kept';
  SET TRANSACTION READ ONLY;
  SELECT COUNT(*) INTO id FROM sys.dual;
  ROLLBACK WORK COMMENT 'undone';
  SET TRANSACTION USE ROLLBACK SEGMENT big;
  LOCK TABLE parts IN ROW SHARE MODE NOWAIT;
  names(-5) := 'x';
  names := NULL;
  DBMS_OUTPUT.PUT_LINE(names.COUNT);
  BEGIN names(1) := ''; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('not null'); END;
  SELECT TO_NUMBER('x') INTO id FROM dual;
EXCEPTION
  WHEN invalid_number THEN DBMS_OUTPUT.PUT_LINE('the local one');
  WHEN STANDARD.INVALID_NUMBER THEN DBMS_OUTPUT.PUT_LINE('the predefined one');
END;
/
--> 1.01 25 4 30 .005 abcFF
--> 11.23
--> A1
--> 0
--> not null
--> the predefined one
