-- source: PL/SQL Language Reference: a result inherits the range and NOT NULL of its subtype; a row must fit its FETCH
CREATE TABLE numbers AS SELECT -1 AS n FROM dual;
CREATE FUNCTION counted(n NUMBER) RETURN NATURALN IS BEGIN RETURN n; END;
/
SELECT MAX(counted(n)) FROM numbers;
--! ORA-06502
SELECT MAX(counted(NULLIF(n, -1))) FROM numbers;
--! ORA-06502
SELECT MAX(counted(n + 2.6)) AS n FROM numbers;
--> N
--> 2
CREATE FUNCTION fetched(n NUMBER) RETURN NUMBER IS
  pairs SYS_REFCURSOR;
  single NUMBER;
BEGIN
  OPEN pairs FOR SELECT 1, 2 FROM dual;
  FETCH pairs INTO single;
  RETURN single;
END;
/
SELECT MAX(fetched(n)) FROM numbers;
--! ORA-06504
