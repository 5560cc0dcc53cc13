-- source: SQL Language Reference 18c, JSON_VALUE, JSON_QUERY, JSON_OBJECT and SQL/JSON Conditions; answers by reasoning
CREATE TABLE t (k NUMBER, doc VARCHAR2(200));
INSERT INTO t VALUES (1, '{name: "Zo\u00e9", "lines": [{"sum": 0.10}, {"sum": 12345678901234567890.5}], ok: TRUE,}');
INSERT INTO t VALUES (2, '{"name": ');
SELECT JSON_VALUE(doc, '$.name') n, JSON_VALUE(doc, '$.lines[1].sum' RETURNING NUMBER) + 1 s,
       JSON_VALUE(doc, '$.lines' DEFAULT 'none' ON ERROR) d, JSON_VALUE(doc, '$.ok') o FROM t ORDER BY k;
--> N,S,D,O
--> Zoé,12345678901234567891.5,none,true
--> ,,none,
SELECT JSON_VALUE(doc, '$.age' ERROR ON ERROR) FROM t WHERE k = 1;
--! ORA-40462
SELECT JSON_VALUE(doc, '$.lines?(@.sum > 1)') FROM t;
--! ORA-03001 JSON path
SELECT CASE WHEN doc IS JSON THEN 'y' END j, CASE WHEN JSON_EXISTS(doc, '$.lines[0 to 1]') THEN 'y' END e FROM t ORDER BY k;
--> J,E
--> y,y
--> ,
BEGIN
  FOR r IN (SELECT * FROM t WHERE k = 1) LOOP
    DBMS_OUTPUT.PUT_LINE(JSON_QUERY(r.doc, '$.lines.sum' WITH WRAPPER) || JSON_QUERY(r.doc, '$.lines[0]'));
    DBMS_OUTPUT.PUT_LINE(JSON_OBJECT('k' VALUE r.k / 2, KEY 'say' VALUE 'a"b', 'none' VALUE NULL,
                                     'list' VALUE JSON_ARRAY(DATE '2024-03-05', NULL, '[]' FORMAT JSON)));
  END LOOP;
END;
/
--> [0.1,12345678901234567890.5]{"sum":0.1}
--> {"k":0.5,"say":"a\"b","none":null,"list":["2024-03-05T00:00:00",[]]}
