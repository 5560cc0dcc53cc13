-- source: SQL Language Reference 18c, SELECT, table_collection_expression (left correlation); answers by reasoning
CREATE TABLE loans (id NUMBER, amount NUMBER(7,2), months NUMBER);
INSERT INTO loans VALUES (1, 100, 3);
INSERT INTO loans VALUES (2, 5, 1);
INSERT INTO loans VALUES (3, 9, 0);
CREATE TYPE instalment AS OBJECT (due DATE, amount NUMBER(7,2));
/
CREATE TYPE instalments AS TABLE OF instalment;
/
CREATE FUNCTION schedule(amount NUMBER, months NUMBER) RETURN instalments PIPELINED IS
BEGIN
  FOR month IN 1..months LOOP
    PIPE ROW (instalment(ADD_MONTHS(DATE '2023-12-31', month), amount / months));
  END LOOP;
END;
/
SELECT id, s.* FROM loans l, TABLE(schedule(l.amount, l.months)) s WHERE s.due < DATE '2024-03-01' ORDER BY 1, 2;
--> ID,DUE,AMOUNT
--> 1,31-JAN-24,33.33
--> 1,29-FEB-24,33.33
--> 2,31-JAN-24,5
SELECT id, SUM(s.amount) paid FROM loans l LEFT JOIN TABLE(schedule(l.amount, months)) s ON s.amount > 6 GROUP BY id;
--> ID,PAID
--> 1,99.99
--> 2,
--> 3,
SELECT (SELECT COUNT(*) FROM TABLE(schedule(l.amount, l.months)) WHERE ROWNUM <= 2) n FROM loans l ORDER BY id;
--> N
--> 2
--> 1
--> 0
