-- source: SQL Language Reference 18c, ALTER TABLE and CREATE VIEW; answers by reasoning
CREATE TABLE flags (id NUMBER, c CHAR(3) CHECK (c IN ('N', 'P')), x NUMBER, y NUMBER, UNIQUE (x, y));
INSERT INTO flags VALUES (1, 'N', 2, 3);
CREATE VIEW every_flag AS SELECT * FROM flags;
ALTER TABLE flags ADD k NUMBER DEFAULT 9;
SELECT c || '|' c FROM flags WHERE c = 'N';
--> C
--> N  |
ALTER TABLE flags MODIFY c CHAR(4);
INSERT INTO flags (id, c) VALUES (2, 'P');
INSERT INTO flags (id, c) VALUES (3, 'Q');
--! ORA-02290
SELECT id, c || '|' c FROM every_flag ORDER BY id;
--> ID,C
--> 1,N   |
--> 2,P   |
ALTER TABLE flags DROP COLUMN x;
--! ORA-12991
ALTER TABLE flags DROP COLUMN x CASCADE CONSTRAINTS;
SELECT * FROM every_flag;
--! ORA-04063
ALTER TABLE flags ADD x NUMBER DEFAULT 7;
SELECT x, y FROM every_flag WHERE id = 1;
--> X,Y
--> 7,3
