-- source: SQL Language Reference 18c, CREATE VIEW, subquery_restriction_clause; ROWID Pseudocolumn
CREATE TABLE t (a NUMBER, b NUMBER);
CREATE VIEW small AS SELECT * FROM t WHERE a < 10 WITH CHECK OPTION;
CREATE VIEW positive AS SELECT * FROM small WHERE b > 0;
CREATE VIEW frozen AS SELECT * FROM t WITH READ ONLY;
CREATE VIEW above_frozen AS SELECT a FROM frozen;

-- A check holds for its own view and those below it, and not for those above.
INSERT INTO positive VALUES (20, 1);
--! ORA-01402
INSERT INTO positive VALUES (1, -1);
INSERT INTO (SELECT * FROM positive WITH CHECK OPTION) VALUES (2, -1);
--! ORA-01402
INSERT INTO (SELECT * FROM t WHERE b = 5 WITH CHECK OPTION) VALUES (3, 5);
UPDATE (SELECT * FROM t WHERE b = 5 WITH CHECK OPTION) SET b = 6;
--! ORA-01402
DELETE above_frozen;
--! ORA-42399
DELETE (SELECT * FROM t WITH READ ONLY);
--! ORA-42399

SELECT t.a FROM t, positive p WHERE p.ROWID = t.ROWID;
--> A
--> 3
UPDATE small SET b = 7 WHERE ROWID IN (SELECT ROWID FROM positive);
SELECT * FROM t ORDER BY a;
--> A,B
--> 1,-1
--> 3,7
SELECT ROWID FROM (SELECT DISTINCT a FROM t);
--! ORA-01446
