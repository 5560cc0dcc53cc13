-- Faults of PL/SQL statements. Each is followed by its correction.

DECLARE n NUMBER; BEGIN n := DECODE(n, 1, 2); END;
--                           ^^^^^^ PLS-00204
/
DECLARE n NUMBER; BEGIN SELECT DECODE(n, 1, 2) INTO n FROM dual; END;
/

BEGIN wages.net(1); END;
--          ^^^ PLS-00221
/
BEGIN wages.log(1); END;
/

DECLARE n NUMBER; BEGIN n := wages.log(1); END;
--                                 ^^^ PLS-00222
/
DECLARE n NUMBER; BEGIN n := wages.net(1); END;
/

DECLARE r staff%ROWTYPE; BEGIN r.wage := 1; END;
--                               ^^^^ PLS-00302
/
DECLARE r staff%ROWTYPE; BEGIN r.pay := 1; END;
/

BEGIN wages.settle(1); END;
--    ^^^^^^^^^^^^^^^ PLS-00306
/
DECLARE n NUMBER; BEGIN wages.settle(1, n); END;
/

BEGIN wages.log(NULL); END;
--    ^^^^^^^^^^^^^^^ PLS-00307
/
BEGIN wages.log(amount => NULL); END;
/

DECLARE n NUMBER; BEGIN wages.settle(who => 1, n); END;
--                                             ^ PLS-00312
/
DECLARE n NUMBER; BEGIN wages.settle(1, paid => n); END;
/

DECLARE n NUMBER; BEGIN CLOSE n; END;
--                            ^ PLS-00324
/
DECLARE c SYS_REFCURSOR; BEGIN CLOSE c; END;
/

DECLARE SUBTYPE t IS NUMBER; n t; BEGIN n := t; END;
--                                           ^ PLS-00330
/
DECLARE SUBTYPE t IS NUMBER; n t; BEGIN n := n; END;
/

BEGIN FOR i IN 1..2 LOOP i := 3; END LOOP; END;
--                       ^ PLS-00363
/
DECLARE n CONSTANT NUMBER := 1; BEGIN n := 2; END;
--                                    ^ PLS-00363
/
BEGIN wages.settle(1, 2); END;
--                    ^ PLS-00363
/
DECLARE n NUMBER; BEGIN FOR i IN 1..2 LOOP n := i; END LOOP; END;
/

BEGIN RAISE; END;
--    ^^^^^ PLS-00367
/
BEGIN NULL; EXCEPTION WHEN OTHERS THEN RAISE; END;
/

BEGIN NULL; EXCEPTION WHEN OTHERS THEN NULL; WHEN ZERO_DIVIDE THEN NULL; END;
--                         ^^^^^^ PLS-00370
/
BEGIN NULL; EXCEPTION WHEN ZERO_DIVIDE THEN NULL; WHEN OTHERS THEN NULL; END;
/

BEGIN RETURN 1; END;
--           ^ PLS-00372
/
BEGIN RETURN; END;
/

BEGIN <<here>> BEGIN LOOP EXIT here; END LOOP; END; END;
--                             ^^^^ PLS-00373
/
BEGIN <<here>> LOOP LOOP EXIT here; END LOOP; END LOOP; END;
/

BEGIN GOTO inside; IF TRUE THEN <<inside>> NULL; END IF; END;
--         ^^^^^^ PLS-00375
/
BEGIN IF TRUE THEN GOTO outside; END IF; <<outside>> NULL; END;
/

BEGIN EXIT; END;
--    ^^^^ PLS-00376
/
BEGIN LOOP EXIT; END LOOP; END;
/

DECLARE b BOOLEAN; BEGIN b := 1; END;
--                            ^ PLS-00382
/
DECLARE b BOOLEAN; BEGIN b := 1 = 1; END;
/

DECLARE CURSOR c IS SELECT id, pay FROM staff; n NUMBER; BEGIN FETCH c INTO n; END;
--                                                                     ^^^^^^ PLS-00394
/
DECLARE CURSOR c IS SELECT id, pay FROM staff; n NUMBER; BEGIN FETCH c INTO n, n; END;
/

DECLARE n CONSTANT NUMBER := 1; BEGIN SELECT 1 INTO n FROM dual; END;
--                                                  ^ PLS-00403
/
DECLARE n NUMBER := 1; BEGIN SELECT 1 INTO n FROM dual; END;
/

DECLARE CURSOR c IS SELECT id FROM staff; BEGIN DELETE staff WHERE CURRENT OF c; END;
--                                                                            ^ PLS-00404
/
DECLARE CURSOR c IS SELECT id FROM staff FOR UPDATE; BEGIN DELETE staff WHERE CURRENT OF c; END;
/

DECLARE n NUMBER; BEGIN n := (SELECT 1 FROM dual); END;
--                            ^^^^^^^^^^^^^^^^^^ PLS-00405
/
DECLARE n NUMBER; BEGIN SELECT (SELECT 1 FROM dual) INTO n FROM dual; END;
/

BEGIN SELECT 1 FROM dual; END;
--    ^^^^^^^^^^^^^^^^^^ PLS-00428
/
BEGIN FOR r IN (SELECT 1 FROM dual) LOOP NULL; END LOOP; END;
/

BEGIN NULL; EXCEPTION WHEN ZERO_DIVIDE THEN NULL; WHEN ZERO_DIVIDE THEN NULL; END;
--                                                     ^^^^^^^^^^^ PLS-00483
/
BEGIN NULL; EXCEPTION WHEN ZERO_DIVIDE THEN NULL; WHEN VALUE_ERROR THEN NULL; END;
/

DECLARE e NUMBER; BEGIN RAISE e; END;
--                            ^ PLS-00485
/
DECLARE e EXCEPTION; BEGIN RAISE e; END;
/

DECLARE FUNCTION f RETURN NUMBER IS BEGIN RETURN; END; BEGIN NULL; END;
--                                        ^^^^^^ PLS-00503
/
DECLARE FUNCTION f RETURN NUMBER IS BEGIN RETURN NULL; END; BEGIN NULL; END;
/

DECLARE id NUMBER := 1; BEGIN DELETE FROM staff WHERE 10 = id; END;
--                                                         ^^ hidden-variable
/
<<own>> DECLARE id NUMBER := 1; BEGIN DELETE FROM staff s WHERE s.id = own.id; END;
/

DECLARE n NUMBER; BEGIN SELECT id, pay INTO n FROM staff; END;
--                                     ^^^^^^ ORA-00947
/
DECLARE n NUMBER; BEGIN SELECT id INTO n, n FROM staff; END;
--                                ^^^^^^^^^ ORA-00913
/
DECLARE X NUMBER; BEGIN SELECT hired INTO x FROM staff; END;
--                                        ^ ORA-00932
/
DECLARE n NUMBER; BEGIN SELECT id INTO n FROM staff; END;
/

BEGIN UPDATE staff SET bonus = SQL%ROWCOUNT; END;
--                             ^^^^^^^^^^^^ ORA-00911
/
DECLARE n NUMBER := SQL%ROWCOUNT; BEGIN UPDATE staff SET bonus = n; END;
/

BEGIN FOR r IN (SELECT * FROM staff, teams) LOOP wages.log(r.id); END LOOP; END;
--                                                           ^^ PLS-00402
/
BEGIN FOR r IN (SELECT s.id FROM staff s, teams) LOOP wages.log(r.id); END LOOP; END;
/

DECLARE TYPE t IS REF CURSOR RETURN teams%ROWTYPE; C t; BEGIN OPEN c FOR 'SELECT * FROM teams'; END;
--                                                                 ^ PLS-00455
/
DECLARE c SYS_REFCURSOR; BEGIN OPEN c FOR 'SELECT * FROM teams'; END;
/

BEGIN <<TWICE>> NULL; <<TWICE>> NULL; GOTO twice; END;
--                                         ^^^^^ PLS-00371
/
<<own>> DECLARE id NUMBER; BEGIN <<once>> DELETE staff WHERE id = own.id; GOTO once; END;
/
