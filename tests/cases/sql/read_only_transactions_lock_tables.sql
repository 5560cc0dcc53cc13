-- source: SQL Language Reference, SET TRANSACTION: a read-only transaction permits LOCK TABLE
CREATE TABLE notes (n NUMBER);
SET TRANSACTION READ ONLY;
LOCK TABLE notes IN SHARE MODE;
INSERT INTO notes VALUES (1);
--! ORA-01456
COMMIT;
