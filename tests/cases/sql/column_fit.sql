-- source: SQL Language Reference 18c, Scale and Precision, and Character Data Types; answers by reasoning
CREATE TABLE t (m NUMBER(5,2), h NUMBER(3,-2), i INTEGER, v VARCHAR2(3), c CHAR(3), u VARCHAR2(3 CHAR));
INSERT INTO t (m, h, i) VALUES (1.005, 1250, 2.5);
INSERT INTO t (m, h, i) SELECT -m * 1.5, -h + 51, -i / 2 FROM t;
SELECT m, h, i FROM t ORDER BY m;
--> M,H,I
--> -1.52,-1200,-2
--> 1.01,1300,3
INSERT INTO t (m) VALUES (999.995);
--! ORA-01438
UPDATE t SET m = m * 700;
--! ORA-01438
SELECT SUM(m) s FROM t;
--> S
--> -0.51
INSERT INTO t (v) VALUES ('abcd');
--! ORA-12899 "V"
INSERT INTO t (v) VALUES ('abc ');
--! ORA-12899
INSERT INTO t (v) VALUES ('éé');
--! ORA-12899
UPDATE t SET c = 'abc' || i;
--! ORA-12899
UPDATE t SET u = 'ééé', v = i, c = i;
SELECT u, v, '[' || c || ']' c FROM t ORDER BY m;
--> U,V,C
--> ééé,-2,[-2 ]
--> ééé,3,[3  ]
