-- source: SQL Language Reference, ON DELETE and MERGE fire the triggers of the rows that they change
CREATE TABLE parents (id NUMBER PRIMARY KEY);
CREATE TABLE children (id NUMBER, parent NUMBER REFERENCES parents ON DELETE CASCADE);
CREATE TRIGGER told AFTER INSERT OR UPDATE OR DELETE ON children FOR EACH ROW BEGIN DBMS_OUTPUT.PUT_LINE(:old.id || '>' || :new.id); END;
/
INSERT INTO parents VALUES (1);
MERGE INTO children c USING parents p ON (c.parent = p.id)
WHEN MATCHED THEN UPDATE SET id = 6 WHEN NOT MATCHED THEN INSERT VALUES (5, p.id);
--> >5
MERGE INTO children c USING parents p ON (c.parent = p.id)
WHEN MATCHED THEN UPDATE SET id = 6 WHEN NOT MATCHED THEN INSERT VALUES (5, p.id);
--> 5>6
DELETE FROM parents;
--> 6>
