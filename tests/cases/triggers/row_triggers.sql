-- source: PL/SQL Language Reference, DML triggers
CREATE TABLE items (id NUMBER PRIMARY KEY, name VARCHAR2(5) NOT NULL, price NUMBER(5, 2));
CREATE TABLE history (step NUMBER, what VARCHAR2(40));
CREATE SEQUENCE ids;
CREATE SEQUENCE steps;
CREATE TRIGGER fill BEFORE INSERT OR UPDATE ON items FOR EACH ROW
BEGIN
  IF INSERTING THEN SELECT ids.NEXTVAL INTO :new.id FROM dual; END IF;
  :new.name := NVL(UPPER(:new.name), 'NONE');
  :new.price := :new.price * 1.001;
END;
/
CREATE TRIGGER keep AFTER INSERT OR UPDATE OF price OR DELETE ON items FOR EACH ROW
DECLARE what VARCHAR2(10) := CASE WHEN INSERTING THEN 'insert' WHEN UPDATING THEN 'update' WHEN DELETING THEN 'delete' END;
BEGIN
  INSERT INTO history VALUES (steps.NEXTVAL, what || ' ' || :old.name || :old.price || '>' || :new.name || :new.price);
END;
/
INSERT INTO items (name, price) VALUES ('nut', 10);
INSERT INTO items (price) SELECT 1 FROM dual;
SELECT ids.CURRVAL AS id FROM dual;
--> ID
--> 2
UPDATE items SET name = 'bolt' WHERE id = 2;
DECLARE stored NUMBER; BEGIN UPDATE items SET price = 20 WHERE id = 1 RETURNING price INTO stored; DBMS_OUTPUT.PUT_LINE(stored); END;
/
--> 20.02
DELETE FROM items WHERE id = 2;
SELECT what FROM history ORDER BY step;
--> WHAT
--> insert >NUT10.01
--> insert >NONE1
--> update NUT10.01>NUT20.02
--> delete BOLT1>
