-- source: PL/SQL Language Reference; the same answers in the engine and in the server
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
CREATE FUNCTION tour(low NUMBER) RETURN VARCHAR2 IS
  CURSOR c(least NUMBER) IS SELECT name, pay FROM staff WHERE id >= least ORDER BY id;
  r c%ROWTYPE;
  text VARCHAR2(100);
  code CHAR(3) := low;
  tiny VARCHAR2(1);
  n NUMBER;
  odd EXCEPTION;
BEGIN
  OPEN c(low);
  LOOP FETCH c INTO r; EXIT WHEN c%NOTFOUND; text := text || r.name || c%ROWCOUNT; END LOOP;
  CLOSE c;
  FOR x IN (SELECT id FROM staff WHERE id < low ORDER BY id DESC) LOOP text := text || x.id; END LOOP;
  FOR i IN REVERSE 1 .. low LOOP CONTINUE WHEN i = 2; text := text || '.'; END LOOP;
  BEGIN
    CASE low
      WHEN 1 THEN n := 1 / (low - 1);
      WHEN 2 THEN tiny := code;
      ELSE RAISE odd;
    END CASE;
  EXCEPTION
    WHEN odd THEN text := text || ' odd' || SQLCODE;
    WHEN OTHERS THEN text := text || ' ' || SQLCODE;
  END;
  BEGIN n := text; EXCEPTION WHEN VALUE_ERROR THEN text := text || ' [' || code || ']'; END;
  BEGIN SELECT id INTO n FROM staff WHERE id > low;
  EXCEPTION WHEN TOO_MANY_ROWS THEN n := -2; WHEN NO_DATA_FOUND THEN n := -1;
  END;
  RETURN text || n;
END;
/
SELECT tour(id) AS t FROM staff ORDER BY id;
--> T
--> Ada1Bo2Cy3. -1476 [1  ]-2
--> Bo1Cy21. -6502 [2  ]3
--> Cy121.. odd1 [3  ]-1
SELECT MAX(tour(id)) AS t FROM staff GROUP BY id ORDER BY id;
--> T
--> Ada1Bo2Cy3. -1476 [1  ]-2
--> Bo1Cy21. -6502 [2  ]3
--> Cy121.. odd1 [3  ]-1
