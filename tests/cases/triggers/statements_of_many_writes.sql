-- source: PL/SQL Language Reference 18c, DML Triggers: a statement trigger fires once, and MERGE fires those of its
-- INSERT and UPDATE whether or not it writes a row
CREATE TABLE accounts (id NUMBER PRIMARY KEY, balance NUMBER(7,2), since DATE);
CREATE TABLE log (event CHAR(1));
CREATE TRIGGER logs AFTER INSERT OR UPDATE OR DELETE ON accounts
DECLARE
  event CHAR(1) := CASE WHEN INSERTING THEN 'I' WHEN UPDATING THEN 'U' ELSE 'D' END;
BEGIN
  INSERT INTO log VALUES (event);
END;
/
CREATE PROCEDURE report IS
  done NUMBER := SQL%ROWCOUNT;
  events VARCHAR2(9);
BEGIN
  SELECT LISTAGG(event) WITHIN GROUP (ORDER BY event) INTO events FROM log;
  DBMS_OUTPUT.PUT_LINE(done || ' ' || events);
  DELETE log;
END;
/
DECLARE
  changed NUMBER;
BEGIN
  FOR size_ IN 2..3 LOOP
    MERGE INTO accounts USING (SELECT LEVEL n FROM dual CONNECT BY LEVEL <= size_) ON (id = n)
     WHEN MATCHED THEN UPDATE SET balance = balance + n / 3
     WHEN NOT MATCHED THEN INSERT VALUES (n, n, DATE '2024-01-01' + n);
    report;
  END LOOP;
  UPDATE accounts SET balance = 0 WHERE id = 3 AND ROWNUM = 1 RETURNING id INTO changed;
  report;
  DELETE accounts WHERE id < changed AND balance < 2 AND ROWNUM <= 5;
  report;
END;
/
--> 2 IU
--> 3 IU
--> 1 U
--> 1 D
SELECT * FROM accounts ORDER BY id;
--> ID,BALANCE,SINCE
--> 2,2.67,03-JAN-24
--> 3,0,04-JAN-24
