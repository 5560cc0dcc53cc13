-- source: PL/SQL Language Reference, pipelined table functions
CREATE TYPE numbers AS TABLE OF NUMBER;
/
CREATE FUNCTION squares(last NUMBER) RETURN numbers PIPELINED IS
BEGIN
  FOR i IN 1 .. last LOOP PIPE ROW (i * i); END LOOP;
  RETURN;
END;
/
SELECT SUM(column_value) AS total FROM TABLE(squares(3));
--> TOTAL
--> 14
SELECT s.column_value AS n FROM squares(2) s ORDER BY 1 DESC;
--> N
--> 4
--> 1
