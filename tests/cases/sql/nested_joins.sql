-- source: reasoning: the inner join is made first, so its lack of a match empties both of its tables
CREATE TABLE numbers AS SELECT LEVEL AS n FROM dual CONNECT BY LEVEL <= 2;
SELECT a.n AS a, b.n AS b, c.n AS c
FROM numbers a LEFT JOIN numbers b JOIN numbers c ON c.n = b.n + 1 ON b.n = a.n ORDER BY a.n;
--> A,B,C
--> 1,1,2
--> 2,,
