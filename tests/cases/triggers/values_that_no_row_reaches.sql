-- source: SQL Language Reference, DECODE and CASE: a branch that is not taken is not evaluated
CREATE TABLE rules (kind CHAR(1), fee NUMBER);
INSERT INTO rules VALUES ('F', 5);
CREATE TABLE lines (amount NUMBER(5), quantity NUMBER, fee NUMBER);
CREATE TRIGGER priced BEFORE INSERT OR UPDATE OF amount ON lines FOR EACH ROW
BEGIN
  UPDATE rules SET fee = :new.amount / :new.quantity WHERE :new.quantity <> 0;
  SELECT DECODE(kind, 'F', fee + :new.amount, :new.amount / :new.quantity) INTO :new.fee FROM rules;
END;
/
INSERT INTO lines (amount, quantity) VALUES (10, 0);
DECLARE
  word VARCHAR2(9) := 'too long';
BEGIN
  INSERT INTO rules SELECT word, 1 FROM dual WHERE 1 = 0;
END;
/
SELECT fee FROM lines;
--> FEE
--> 15
-- The trigger outlasts a change of its column.
ALTER TABLE lines MODIFY amount NUMBER(9, 2);
UPDATE lines SET amount = 0.5;
SELECT fee FROM lines;
--> FEE
--> 5.5
