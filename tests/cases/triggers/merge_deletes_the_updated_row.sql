-- source: SQL Language Reference, MERGE: DELETE acts on the rows that it has updated
CREATE TABLE accounts (id NUMBER, balance NUMBER);
CREATE TABLE history (id NUMBER, balance NUMBER);
INSERT INTO accounts VALUES (1, 30);
CREATE TRIGGER gone AFTER DELETE ON accounts FOR EACH ROW
BEGIN INSERT INTO history VALUES (:old.id, :old.balance); END;
/
MERGE INTO accounts a USING dual ON (a.id = 1) WHEN MATCHED THEN UPDATE SET balance = 0 DELETE WHERE balance = 0;
SELECT * FROM history;
--> ID,BALANCE
--> 1,0
