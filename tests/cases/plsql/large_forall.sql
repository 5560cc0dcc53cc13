-- source: PL/SQL Language Reference, FORALL with SAVE EXCEPTIONS; answers by reasoning
CREATE TABLE lines (id NUMBER(5) PRIMARY KEY, pay NUMBER(7,2), code CHAR(3), note VARCHAR2(9), due DATE, mark RAW(2),
                    span INTERVAL DAY TO SECOND, rate BINARY_DOUBLE);
DECLARE
  TYPE line_list IS TABLE OF lines%ROWTYPE INDEX BY PLS_INTEGER;
  batch line_list;
BEGIN
  FOR i IN 1 .. 1000 LOOP
    batch(i).id := CASE i WHEN 700 THEN 1 ELSE i END;
    batch(i).pay := -i / 100;
    batch(i).code := 'a';
    batch(i).note := CASE MOD(i, 2) WHEN 0 THEN '\N,"' END;
    batch(i).due := DATE '1999-12-31' + i / 24;
    batch(i).mark := '00FF';
    batch(i).span := NUMTODSINTERVAL(i, 'HOUR');
    batch(i).rate := 0.5;
  END LOOP;
  FORALL i IN 1 .. 1000 SAVE EXCEPTIONS INSERT INTO lines VALUES batch(i);
EXCEPTION WHEN OTHERS THEN
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT || ' ' || SQL%BULK_EXCEPTIONS.COUNT || ' ' || SQL%BULK_EXCEPTIONS(1).ERROR_INDEX);
END;
/
--> 999 1 700
SELECT COUNT(*) n, SUM(pay) pay, COUNT(note) notes, COUNT(DISTINCT ROWID) ids FROM lines WHERE note IS NULL OR note = '\N,"';
--> N,PAY,NOTES,IDS
--> 999,-4998,499,999
SELECT code || '|' code, TO_CHAR(due, 'YYYY-MM-DD HH24') due, mark, span, TO_NUMBER(rate) rate FROM lines WHERE id = 25;
--> CODE,DUE,MARK,SPAN,RATE
--> a  |,2000-01-01 01,00FF,+01 01:00:00.000000,0.5
