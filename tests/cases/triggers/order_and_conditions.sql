-- source: PL/SQL Language Reference, the order in which triggers fire
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
CREATE TRIGGER a AFTER UPDATE ON staff BEGIN DBMS_OUTPUT.PUT_LINE('after all'); END;
/
CREATE TRIGGER b AFTER UPDATE ON staff FOR EACH ROW WHEN (new.pay > old.pay) BEGIN DBMS_OUTPUT.PUT_LINE('after ' || :new.pay); END;
/
CREATE TRIGGER c BEFORE UPDATE ON staff REFERENCING OLD AS was FOR EACH ROW
BEGIN DBMS_OUTPUT.PUT_LINE('before ' || :was.pay || CASE WHEN UPDATING('pay') THEN ' pay' END); END;
/
CREATE TRIGGER d BEFORE UPDATE ON staff BEGIN DBMS_OUTPUT.PUT_LINE('before all'); END;
/
UPDATE staff SET pay = 150 WHERE id = 1;
--> before all
--> before 100 pay
--> after 150
--> after all
UPDATE staff SET name = 'Di' WHERE id = 2;
--> before all
--> before 200
--> after all
ALTER TRIGGER a DISABLE;
UPDATE staff SET pay = 0 WHERE id = 9;
--> before all
ALTER TABLE staff DISABLE ALL TRIGGERS;
UPDATE staff SET pay = 999;
ALTER TABLE staff ENABLE ALL TRIGGERS;
DROP TRIGGER d;
UPDATE staff SET pay = 0 WHERE id = 9;
--> after all
