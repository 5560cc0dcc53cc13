-- source: SQL Language Reference 18c, MERGE and INSERT; answers by reasoning
CREATE TABLE payments (account NUMBER, amount NUMBER(7,2));
CREATE TABLE totals (account NUMBER PRIMARY KEY, total NUMBER(7,2));
CREATE TABLE postings (side CHAR(2), amount NUMBER(7,2));
CREATE TRIGGER adds_up AFTER INSERT ON payments FOR EACH ROW
BEGIN
  MERGE INTO totals t USING (SELECT :NEW.account account FROM dual CONNECT BY LEVEL <= 1 + TRUNC(:NEW.amount / 100)) s
     ON (t.account = s.account)
   WHEN MATCHED THEN UPDATE SET total = total + :NEW.amount DELETE WHERE total = 0
   WHEN NOT MATCHED THEN INSERT VALUES (s.account, :NEW.amount);
  INSERT ALL WHEN amount > 0 THEN INTO postings VALUES ('cr', amount) INTO postings VALUES ('dr', -amount)
  SELECT :NEW.amount amount FROM dual;
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
  DELETE postings WHERE :NEW.amount < 0 AND side = 'dr' AND ROWNUM <= 2;
END;
/
INSERT INTO payments VALUES (1, 10.5);
--> 2
INSERT INTO payments VALUES (2, 3);
--> 2
INSERT INTO payments VALUES (1, 0.25);
--> 2
INSERT INTO payments VALUES (2, -3);
--> 0
INSERT INTO payments VALUES (1, 100);
--! ORA-30926
SELECT t.*, (SELECT COUNT(*) FROM postings) postings FROM totals t;
--> ACCOUNT,TOTAL,POSTINGS
--> 1,10.75,4
