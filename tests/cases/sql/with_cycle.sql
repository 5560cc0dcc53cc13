-- source: SQL Language Reference 18c, SELECT: without a CYCLE clause, a cycle in a recursive query is an error
CREATE TABLE links (here NUMBER, next NUMBER);
INSERT INTO links SELECT LEVEL, LEVEL + 1 FROM dual CONNECT BY LEVEL <= 6;
CREATE VIEW walk AS
WITH w (place, steps) AS (
  SELECT 1, 0 FROM dual UNION ALL SELECT l.next, w.steps + 1 FROM w JOIN links l ON l.here = w.place)
SELECT * FROM w;
SELECT MAX(steps) AS steps FROM walk;
--> STEPS
--> 6
UPDATE links SET next = 2 WHERE here = 6;
SELECT MAX(steps) AS steps FROM walk;
--! ORA-32044
