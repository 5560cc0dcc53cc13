-- source: PL/SQL Language Reference, the mutating-table restriction
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
CREATE TABLE totals (pay NUMBER);
CREATE TRIGGER numbered BEFORE INSERT ON staff FOR EACH ROW BEGIN SELECT MAX(id) + 1 INTO :new.id FROM staff; END;
/
INSERT INTO staff (name, pay) VALUES ('Di', 1);
CREATE TRIGGER summed AFTER UPDATE ON staff BEGIN INSERT INTO totals SELECT SUM(pay) FROM staff; END;
/
UPDATE staff SET pay = 400 WHERE id = 4;
SELECT pay FROM totals;
--> PAY
--> 1000
CREATE TRIGGER passed_on AFTER DELETE ON staff FOR EACH ROW BEGIN DELETE FROM totals; END;
/
CREATE TRIGGER looks_back BEFORE DELETE ON totals DECLARE n NUMBER; BEGIN SELECT COUNT(*) INTO n FROM staff; END;
/
DELETE FROM staff;
--! ORA-04091 STAFF
DELETE FROM totals;
CREATE TABLE numbered (n NUMBER);
CREATE TRIGGER numbers_rows BEFORE INSERT ON numbered FOR EACH ROW
BEGIN
  SELECT COUNT(*) + 1 INTO :NEW.n FROM numbered;
END;
/
INSERT INTO numbered SELECT 0 FROM dual CONNECT BY LEVEL <= 2;
--! ORA-04091
INSERT INTO numbered VALUES (0);
SELECT n FROM numbered;
--> N
--> 1
