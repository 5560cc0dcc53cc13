-- source: Database Reference 18c, Static Data Dictionary Views; answers by reasoning
CREATE TABLE t (k NUMBER(4) CONSTRAINT t_pk PRIMARY KEY, s VARCHAR2(9) DEFAULT 'x', m NUMBER(7,2), d DATE);
CREATE TABLE c (k NUMBER CONSTRAINT c_t REFERENCES t ON DELETE CASCADE);
CREATE SEQUENCE s INCREMENT BY 2;
CREATE VIEW v AS SELECT k FROM t;
COMMENT ON TABLE t IS 'Things';
COMMENT ON COLUMN t.m IS 'Money';
CREATE PROCEDURE p IS
BEGIN missing; END;
/
SELECT table_name FROM user_tables ORDER BY 1;
--> TABLE_NAME
--> C
--> T
SELECT column_name c, data_type t, data_length l, data_precision p, data_scale s, nullable n FROM all_tab_columns
 WHERE table_name = 'T' AND owner = USER ORDER BY column_id;
--> C,T,L,P,S,N
--> K,NUMBER,22,4,0,N
--> S,VARCHAR2,9,,,Y
--> M,NUMBER,22,7,2,Y
--> D,DATE,7,,,Y
SELECT object_name n, object_type t, status s FROM user_objects ORDER BY 1;
--> N,T,S
--> C,TABLE,VALID
--> P,PROCEDURE,INVALID
--> S,SEQUENCE,VALID
--> T,TABLE,VALID
--> T_PK,INDEX,VALID
--> V,VIEW,VALID
SELECT increment_by i, cycle_flag c FROM user_sequences WHERE sequence_name = 'S';
--> I,C
--> 2,N
SELECT constraint_name n, constraint_type t, r_constraint_name r, delete_rule d, column_name c
  FROM user_constraints JOIN user_cons_columns USING (constraint_name) ORDER BY 1;
--> N,T,R,D,C
--> C_T,R,T_PK,CASCADE,K
--> T_PK,P,,,K
SELECT line, RTRIM(text, CHR(10)) text FROM user_source WHERE name = 'P' ORDER BY line;
--> LINE,TEXT
--> 1,PROCEDURE p IS
--> 2,BEGIN missing; END;
SELECT line, position, SUBSTR(text, 1, 9) code FROM user_errors WHERE name = 'P' AND sequence = 1;
--> LINE,POSITION,CODE
--> 2,7,PLS-00201
SELECT t.comments t, c.comments c FROM user_tab_comments t JOIN user_col_comments c USING (table_name) WHERE column_name = 'M';
--> T,C
--> Things,Money
