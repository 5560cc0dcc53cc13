-- source: Database Reference, the static data dictionary views
CREATE TABLE parents (id NUMBER(4) CONSTRAINT parents_key PRIMARY KEY, name VARCHAR2(9) DEFAULT 'x');
CREATE TABLE children (parent CONSTRAINT of_parent REFERENCES parents ON DELETE CASCADE);
CREATE SEQUENCE ids START WITH 5;
CREATE PROCEDURE nothing IS
BEGIN NULL; END;
/
SELECT column_name, data_type, data_length, data_precision, nullable FROM user_tab_columns
WHERE table_name = 'PARENTS' ORDER BY column_id;
--> COLUMN_NAME,DATA_TYPE,DATA_LENGTH,DATA_PRECISION,NULLABLE
--> ID,NUMBER,22,4,N
--> NAME,VARCHAR2,9,,Y
SELECT c.constraint_type, r_constraint_name, delete_rule, k.column_name
FROM all_constraints c JOIN all_cons_columns k ON k.constraint_name = c.constraint_name
WHERE c.owner = USER AND c.table_name = 'CHILDREN';
--> CONSTRAINT_TYPE,R_CONSTRAINT_NAME,DELETE_RULE,COLUMN_NAME
--> R,PARENTS_KEY,CASCADE,PARENT
SELECT object_type, COUNT(*) AS n FROM user_objects GROUP BY object_type;
--> OBJECT_TYPE,N
--> INDEX,1
--> PROCEDURE,1
--> SEQUENCE,1
--> TABLE,2
SELECT (SELECT last_number FROM user_sequences) AS next, (SELECT MAX(line) FROM user_source) AS lines,
  (SELECT COUNT(*) FROM user_tables) AS tables, (SELECT COUNT(*) FROM user_errors) AS errors FROM dual;
--> NEXT,LINES,TABLES,ERRORS
--> 5,2,2,0
