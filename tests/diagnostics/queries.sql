-- Faults in the meaning of queries. Each is followed by its correction.

SELECT nmae FROM staff;
--     ^^^^ ORA-00904
SELECT name FROM staff;

SELECT NVL(bonus) FROM staff;
--     ^^^^^^^^^^ ORA-00909
SELECT NVL(bonus, 0) FROM staff;

SELECT id FROM staff, teams;
--     ^^ ORA-00918
SELECT staff.id FROM staff, teams;

SELECT 1 FROM staff WHERE hired = 5;
--                        ^^^^^^^^^ ORA-00932
SELECT 1 FROM staff WHERE hired = SYSDATE - 5;

SELECT team_id FROM staff WHERE SUM(pay) > 1 GROUP BY team_id;
--                              ^^^^^^^^ ORA-00934
SELECT team_id FROM staff GROUP BY team_id HAVING SUM(pay) > 1;

SELECT name, COUNT(*) FROM staff;
--     ^^^^ ORA-00937
SELECT MAX(name), COUNT(*) FROM staff;

SELECT anything FROM stuff WHERE whatever = 1;
--                   ^^^^^ ORA-00942
SELECT * FROM staff;

SELECT name, COUNT(*) FROM staff GROUP BY team_id;
--     ^^^^ ORA-00979
SELECT UPPER(name), COUNT(*) FROM staff GROUP BY name;

SELECT 1 FROM staff s, teams t WHERE t.id(+) = s.team_id OR s.pay > 0;
--                                   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ ORA-01719
SELECT 1 FROM staff s, teams t WHERE t.id(+) = s.team_id AND s.pay > 0;

SELECT id FROM staff ORDER BY 2;
--                            ^ ORA-01785
SELECT id, name FROM staff ORDER BY 2;

SELECT DISTINCT name FROM staff FOR UPDATE;
--                              ^^^^^^^^^^ ORA-01786
SELECT name FROM staff FOR UPDATE;

SELECT LEVEL FROM dual;
--     ^^^^^ ORA-01788
SELECT LEVEL FROM dual CONNECT BY LEVEL < 3;

SELECT id FROM staff UNION SELECT id, title FROM teams;
--                         ^^^^^^^^^^^^^^^^^^^^^^^^^^^ ORA-01789
SELECT id, name FROM staff UNION SELECT id, title FROM teams;

SELECT DISTINCT name FROM staff ORDER BY pay;
--                                       ^^^ ORA-01791
SELECT name FROM staff ORDER BY pay;

SELECT 1 FROM staff WHERE id = ids.NEXTVAL;
--                             ^^^^^^^^^^^ ORA-02287
SELECT ids.NEXTVAL FROM staff;

SELECT idz.NEXTVAL FROM dual;
--     ^^^ ORA-02289
SELECT ids.CURRVAL FROM dual;

SELECT 1 FROM staff WHERE RANK() OVER (ORDER BY pay) = 1;
--                        ^^^^^^^^^^^^^^^^^^^^^^^^^^ ORA-30483
SELECT RANK() OVER (ORDER BY pay) FROM staff;

SELECT 1 FROM staff WHERE bonus = NULL;
--                        ^^^^^^^^^^^^ null-comparison
SELECT 1 FROM staff WHERE name <> '';
--                        ^^^^^^^^^^ null-comparison
SELECT 1 FROM staff WHERE bonus IS NULL;

SELECT 1 FROM staff@remote;
--            ^^^^^^^^^^^^ unsupported
SELECT 1 FROM staff;

SELECT wages.is_high(pay) FROM staff;
--           ^^^^^^^ PLS-00231
SELECT wages.net(pay) FROM staff;

SELECT id FROM staff UNION SELECT name FROM staff;
--                         ^^^^^^^^^^^^^^^^^^^^^^ ORA-01790
SELECT TO_CHAR(id) FROM staff UNION SELECT name FROM staff;
