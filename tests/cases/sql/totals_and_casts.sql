-- source: SQL Language Reference 18c: GROUP BY makes no group of no rows; CAST cuts only text. Answers by reasoning
CREATE TABLE pay (team NUMBER, amount NUMBER(6,2));
SELECT team, COUNT(*) n FROM pay GROUP BY ROLLUP (team);
--> TEAM,N
INSERT INTO pay VALUES (1, 2850.55);
SELECT CAST(amount AS CHAR(8)) || '|' a, CAST(TO_CHAR(amount) AS VARCHAR2(3)) b FROM pay;
--> A,B
--> 2850.55 |,285
SELECT MAX(CAST(amount AS VARCHAR2(3))) FROM pay;
--! ORA-12899
