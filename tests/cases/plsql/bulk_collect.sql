-- source: PL/SQL Language Reference, BULK COLLECT
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
DECLARE
  TYPE rows_t IS TABLE OF staff%ROWTYPE;
  TYPE numbers IS TABLE OF NUMBER INDEX BY PLS_INTEGER;
  CURSOR c IS SELECT * FROM staff ORDER BY id;
  people rows_t;
  ids numbers;
  pays numbers;
BEGIN
  OPEN c;
  LOOP
    FETCH c BULK COLLECT INTO people LIMIT 2;
    DBMS_OUTPUT.PUT_LINE(people.COUNT || people(people.LAST).name || c%ROWCOUNT);
    EXIT WHEN c%NOTFOUND;
  END LOOP;
  SELECT id, pay BULK COLLECT INTO ids, pays FROM staff ORDER BY id DESC;
  DBMS_OUTPUT.PUT_LINE(ids(1) || ' ' || pays(3) || ' ' || SQL%ROWCOUNT);
  SELECT id BULK COLLECT INTO ids FROM staff WHERE id > 9;
  DBMS_OUTPUT.PUT_LINE(ids.COUNT);
  DELETE FROM staff WHERE id = 2 RETURNING pay * 2 BULK COLLECT INTO pays;
  DBMS_OUTPUT.PUT_LINE(pays.COUNT || ' ' || pays(1));
END;
/
--> 2Bo2
--> 1Cy3
--> 3 100 3
--> 0
--> 1 400
