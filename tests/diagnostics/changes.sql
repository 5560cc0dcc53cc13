-- Faults of DML and DDL. Each is followed by its correction.

INSERT INTO teams VALUES (1, 'a', 2);
--                        ^^^^^^^^^ ORA-00913
INSERT INTO teams VALUES (1, 'a');

INSERT INTO teams VALUES (1);
--                        ^ ORA-00947
INSERT INTO teams (id) VALUES (1);

UPDATE staff SET pay = 1, pay = 2;
--                        ^^^ ORA-00957
UPDATE staff SET pay = 1, bonus = 2;

CREATE VIEW doubled AS SELECT pay * 2 FROM staff;
--                            ^^^^^^^ ORA-00998
CREATE VIEW tripled AS SELECT pay * 3 more FROM staff;

DELETE FROM totals;
--          ^^^^^^ ORA-01732
DELETE FROM names;

CREATE TABLE twice (a NUMBER PRIMARY KEY, b NUMBER PRIMARY KEY);
--                                                 ^^^^^^^^^^^ ORA-02260
CREATE TABLE once (a NUMBER PRIMARY KEY, b NUMBER UNIQUE);

UPDATE staff SET yearly = 1;
--                        ^ ORA-32795
UPDATE staff SET pay = yearly / 12;

MERGE INTO teams t USING dual ON (t.id = 1) WHEN MATCHED THEN UPDATE SET t.id = 2;
--                                ^^^^ ORA-38104
MERGE INTO teams t USING dual ON (t.id = 1) WHEN MATCHED THEN UPDATE SET t.title = 'a';

UPDATE staff s SET t.pay = 1;
--                 ^ ORA-00904
UPDATE staff s SET s.pay = 1;

INSERT INTO teams VALUES (1, title);
--                           ^^^^^ ORA-00984
INSERT INTO teams VALUES (1, 'title');
