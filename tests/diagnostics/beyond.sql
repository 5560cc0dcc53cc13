-- What is right for Oracle and beyond endexec gives warnings, in its users too, and never an error.

CREATE PACKAGE feeds IS PROCEDURE send(body XMLTYPE); END;
--                                          ^^^^^^^ unsupported
/
BEGIN feeds.send(NULL); END;
--    ^^^^^ unsupported
/
BEGIN wages.log(1); END;
/

DECLARE PROCEDURE p(a XMLTYPE) IS BEGIN NULL; END; PROCEDURE p(a CLOB) IS BEGIN NULL; END; BEGIN p('a'); END;
--                    ^^^^^^^ unsupported
/
SELECT ORA_ROWSCN FROM staff;
--     ^^^^^^^^^^ unsupported
SELECT ROWID FROM staff;

SELECT last_analyzed FROM user_tables;
--     ^^^^^^^^^^^^^ unsupported
SELECT table_name FROM user_tables;
