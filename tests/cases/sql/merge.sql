-- source: SQL Language Reference 18c, MERGE; answers by reasoning
CREATE TABLE stock (id NUMBER PRIMARY KEY, qty NUMBER(3), note VARCHAR2(5) DEFAULT 'new');
CREATE TABLE moves (id NUMBER, qty NUMBER);
INSERT INTO stock SELECT LEVEL, 10, 'old' FROM dual CONNECT BY LEVEL <= 4;
UPDATE stock SET qty = 0 WHERE id = 4;
INSERT ALL INTO moves VALUES (1, 5) INTO moves VALUES (2, -10) INTO moves VALUES (3, 500) INTO moves VALUES (8, 1.5)
  INTO moves VALUES (9, -1) SELECT * FROM dual;
BEGIN
  MERGE INTO stock s USING moves m ON (s.id = m.id)
  WHEN MATCHED THEN UPDATE SET s.qty = s.qty + m.qty WHERE m.qty < 100 DELETE WHERE s.qty = 0
  WHEN NOT MATCHED THEN INSERT (id, qty) VALUES (m.id, m.qty) WHERE m.qty > 0;
  DBMS_OUTPUT.PUT_LINE(SQL%ROWCOUNT);
END;
/
--> 3
SELECT * FROM stock ORDER BY id;
--> ID,QTY,NOTE
--> 1,15,old
--> 3,10,old
--> 4,0,old
--> 8,2,new
MERGE INTO stock USING dual ON (id = 5) WHEN NOT MATCHED THEN INSERT VALUES (5, 5, 'dual');
MERGE INTO stock s USING (SELECT 1 id, qty FROM moves) m ON (s.id = m.id) WHEN MATCHED THEN UPDATE SET s.qty = m.qty;
--! ORA-30926
MERGE INTO stock s USING (SELECT 7 id FROM moves) m ON (s.id = m.id) WHEN NOT MATCHED THEN INSERT (id) VALUES (m.id);
--! ORA-00001
MERGE INTO stock s USING moves m ON (s.id = m.id) WHEN MATCHED THEN UPDATE SET s.id = 0;
--! ORA-38104
SELECT COUNT(*) n, SUM(qty) s FROM stock;
--> N,S
--> 5,32
