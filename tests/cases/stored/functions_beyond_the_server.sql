-- source: answers by reasoning. PostgreSQL cannot run these functions itself.
CREATE TABLE sales (id NUMBER PRIMARY KEY, zone CHAR(2), day DATE, amount NUMBER(7,2));
INSERT INTO sales SELECT LEVEL, CHR(64 + LEVEL), DATE '2024-01-01' + LEVEL / 2, LEVEL * 10.5 FROM dual CONNECT BY LEVEL <= 4;
CREATE PACKAGE tax AS
  factor NUMBER := 1;
  FUNCTION rate(zone VARCHAR2) RETURN NUMBER;
  FUNCTION due(day DATE, id NUMBER := 1) RETURN DATE;
END;
/
CREATE PACKAGE BODY tax AS
  TYPE table_of_rates IS TABLE OF NUMBER INDEX BY VARCHAR2(2);
  rates table_of_rates := table_of_rates('A ' => 0.1, 'B ' => 0.2, 'C ' => 0.2);
  FUNCTION rate(zone VARCHAR2) RETURN NUMBER IS
  BEGIN
    RETURN rates(zone) * factor;
  END;
  FUNCTION due(day DATE, id NUMBER := 1) RETURN DATE IS
  BEGIN
    IF id = 4 THEN RAISE_APPLICATION_ERROR(-20004, 'not this one'); END IF;
    RETURN day + factor;
  END;
END;
/
SELECT tax.rate(zone) rate, SUM(amount * tax.rate(zone)) owed FROM sales GROUP BY tax.rate(zone) ORDER BY 1;
--> RATE,OWED
--> 0.1,1.05
--> 0.2,10.5
--> ,
EXEC tax.factor := 2
SELECT TO_CHAR(MAX(tax.due(tax.due(day), id)), 'DD HH24') due FROM sales WHERE id < 4;
--> DUE
--> 06 12
SELECT COUNT(CASE WHEN tax.rate(zone) IS NOT NULL THEN tax.due(day, id) END) n FROM sales;
--> N
--> 3
SELECT COUNT(tax.due(day, id)) FROM sales;
--! ORA-20004 not this one
BEGIN
  DBMS_OUTPUT.PUT_LINE('before');
  UPDATE sales SET amount = 0 WHERE tax.rate(zone) = 0.4;
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
  DELETE sales s WHERE EXISTS (SELECT 1 FROM dual WHERE tax.rate(s.zone) IS NULL);
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
END;
/
--> before
--> 2
--> 1
