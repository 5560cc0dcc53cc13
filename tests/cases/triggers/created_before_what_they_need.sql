-- source: PL/SQL Language Reference: a caller depends on the specification alone; an invalid trigger fails any DML
-- unchecked: one trigger is faulty on purpose
CREATE TABLE payments (amount NUMBER);
CREATE PACKAGE rules AS PROCEDURE verify(amount NUMBER); END;
/
CREATE TRIGGER verified BEFORE INSERT ON payments FOR EACH ROW BEGIN rules.verify(:new.amount); END;
/
INSERT INTO payments VALUES (1);
--! ORA-04067
CREATE PACKAGE BODY rules AS
  PROCEDURE verify(amount NUMBER) IS BEGIN IF amount < 0 THEN RAISE_APPLICATION_ERROR(-20001, 'negative'); END IF; END;
END;
/
INSERT INTO payments VALUES (-1);
--! ORA-20001
CREATE PROCEDURE note IS BEGIN NULL; END;
/
CREATE TRIGGER noted AFTER DELETE ON payments FOR EACH ROW BEGIN note; END;
/
DROP PROCEDURE note;
DELETE FROM payments;
--! ORA-04098
