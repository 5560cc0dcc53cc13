-- source: PL/SQL Language Reference: a handled exception undoes only its statement
CREATE TABLE orders (id NUMBER);
CREATE TABLE seen (id NUMBER PRIMARY KEY, times NUMBER);
CREATE TABLE history (id NUMBER);
CREATE TRIGGER counted AFTER INSERT ON orders FOR EACH ROW
BEGIN
  INSERT INTO history VALUES (:new.id);
  IF :new.id > 0 THEN
    INSERT INTO history VALUES (-:new.id);
    INSERT INTO seen VALUES (:new.id, 1);
  END IF;
EXCEPTION WHEN DUP_VAL_ON_INDEX THEN
  UPDATE seen SET times = times + 1 WHERE id = :new.id;
  DBMS_OUTPUT.PUT_LINE(SQLCODE || ' ' || SQL%ROWCOUNT);
END;
/
INSERT INTO orders SELECT 7 FROM dual CONNECT BY LEVEL <= 2;
--> -1 1
SELECT times, (SELECT COUNT(*) FROM history) AS kept FROM seen;
--> TIMES,KEPT
--> 2,4
