-- source: PL/SQL Language Reference, dependencies of stored units
-- unchecked: units are made before what they use
CREATE FUNCTION doubled RETURN NUMBER IS BEGIN RETURN base * 2; END;
/
BEGIN DBMS_OUTPUT.PUT_LINE(doubled); END;
/
--! ORA-06550 PLS-00905
SELECT status FROM user_objects WHERE object_name = 'DOUBLED';
--> STATUS
--> INVALID
CREATE FUNCTION base RETURN NUMBER IS BEGIN RETURN 4; END;
/
BEGIN DBMS_OUTPUT.PUT_LINE(doubled); END;
/
--> 8
CREATE OR REPLACE FUNCTION base RETURN NUMBER IS BEGIN RETURN 5; END;
/
BEGIN DBMS_OUTPUT.PUT_LINE(doubled); END;
/
--> 10
DROP FUNCTION base;
BEGIN DBMS_OUTPUT.PUT_LINE(doubled); END;
/
--! ORA-06550 PLS-00905
