-- Faults of stored code. Each is followed by its correction.

CREATE TRIGGER late AFTER INSERT ON staff FOR EACH ROW BEGIN :new.pay := 1; END;
--                                                           ^^^^^^^^ ORA-04084
/
CREATE TRIGGER early BEFORE INSERT ON staff FOR EACH ROW BEGIN :new.pay := 1; END;
/

CREATE PROCEDURE bound IS BEGIN DELETE FROM staff WHERE id = :who; END;
--                                                           ^^^^ PLS-00049
/
CREATE PROCEDURE unbound(who NUMBER) IS BEGIN DELETE FROM staff WHERE id = who; END;
/

CREATE PACKAGE BODY orphan IS END;
--                  ^^^^^^ PLS-00304
/
CREATE PACKAGE pure IS FUNCTION f RETURN NUMBER; PRAGMA RESTRICT_REFERENCES(f, WNDS); END;
/

CREATE PACKAGE BODY pure IS FUNCTION f RETURN NUMBER IS BEGIN DELETE staff; RETURN 1; END; END;
--                                   ^ PLS-00452
/
CREATE OR REPLACE PACKAGE BODY pure IS FUNCTION f RETURN NUMBER IS BEGIN RETURN 1; END; END;
/

CREATE TRIGGER w1 BEFORE INSERT ON staff FOR EACH ROW WHEN (:new.pay > 0) BEGIN NULL; END;
--                                                          ^^^^^^^^ ORA-25000
/
CREATE TRIGGER w2 BEFORE INSERT ON staff FOR EACH ROW BEGIN :new.pya := 1; END;
--                                                               ^^^ PLS-00049
/
CREATE TRIGGER w3 BEFORE INSERT ON staff FOR EACH ROW WHEN (new.pay > 0) BEGIN :new.pay := 1; END;
/

CREATE PACKAGE holds AS c SYS_REFCURSOR; END;
--                        ^^^^^^^^^^^^^ PLS-00994
/
CREATE FUNCTION piped RETURN NUMBER PIPELINED IS BEGIN RETURN; END;
--              ^^^^^ PLS-00630
/
CREATE PACKAGE declares AS TYPE c IS REF CURSOR; END;
/

CREATE PACKAGE eager AS PROCEDURE p IS BEGIN NULL; END; END;
--                                ^ PLS-00103
/
CREATE PACKAGE patient AS PROCEDURE p; END;
/
