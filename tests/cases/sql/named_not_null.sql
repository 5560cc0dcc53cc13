-- source: SQL Language Reference 18c, constraint, and ALTER TABLE; Database Reference, ALL_CONSTRAINTS
CREATE TABLE t (id NUMBER CONSTRAINT t_key PRIMARY KEY, name VARCHAR2(5) CONSTRAINT named NOT NULL);
SELECT constraint_name, constraint_type, search_condition, index_name, column_name
  FROM user_constraints JOIN user_cons_columns USING (constraint_name) ORDER BY 1;
--> CONSTRAINT_NAME,CONSTRAINT_TYPE,SEARCH_CONDITION,INDEX_NAME,COLUMN_NAME
--> NAMED,C,"""NAME"" IS NOT NULL",,NAME
--> T_KEY,P,,T_KEY,ID
ALTER TABLE t DISABLE CONSTRAINT named;
INSERT INTO t VALUES (1, NULL);
ALTER TABLE t ENABLE CONSTRAINT named;
--! ORA-02293
UPDATE t SET name = 'a';
ALTER TABLE t ENABLE CONSTRAINT named;
ALTER TABLE t RENAME CONSTRAINT named TO has_name;
INSERT INTO t VALUES (2, NULL);
--! ORA-01400
ALTER TABLE t DROP CONSTRAINT has_name;
INSERT INTO t VALUES (2, NULL);
SELECT COUNT(*) n FROM user_constraints;
--> N
--> 1
