-- Faults of SQL syntax. Each is followed by its correction.

  SELEKT 1 FROM dual;
--^^^^^^ ORA-00900
SELECT 1 FROM dual;

CREATE TABLE a (n NUMBR);
--                ^^^^^ ORA-00902
CREATE TABLE b (n NUMBER);

SELECT 1 FROM table;
--            ^^^^^ ORA-00903
SELECT 1 FROM dual;

SELECT CASE WHEN 1 = 1 2 END FROM dual;
--                     ^ ORA-00905
SELECT CASE WHEN 1 = 1 THEN 2 END FROM dual;

SELECT 1 FROM dual WHERE EXISTS SELECT 1 FROM staff;
--                              ^^^^^^ ORA-00906
SELECT 1 FROM dual WHERE EXISTS (SELECT 1 FROM staff);

SELECT (1 + 2 FROM dual;
--            ^^^^ ORA-00907
SELECT (1 + 2) FROM dual;

SELECT 1 ` FROM dual;
--       ^ ORA-00911
SELECT '`' FROM dual;

SELECT 1 FROM staff WHERE pay;
--                        ^^^ ORA-00920
SELECT 1 FROM staff WHERE pay > 0;

SELECT id name pay FROM staff;
--             ^^^ ORA-00923
SELECT id name, pay FROM staff;

DELETE FROM staff s everyone;
--                  ^^^^^^^^ ORA-00933
DELETE FROM staff s;

SELECT id, FROM staff;
--         ^^^^ ORA-00936
SELECT id FROM staff;

SELECT 1 nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn FROM dual;
--       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ ORA-00972
SELECT 1 nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn FROM dual;

SELECT DATE '2024-02-30' FROM dual;
--     ^^^^^^^^^^^^^^^^^ ORA-01861
SELECT DATE '2024-02-29' FROM dual;
