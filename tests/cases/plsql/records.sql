-- source: PL/SQL Language Reference, record variables
CREATE TABLE parts (id NUMBER(3) NOT NULL, name VARCHAR2(5) DEFAULT 'x');
DECLARE
  TYPE size_t IS RECORD (width NUMBER(3, 1) := 1.25, height NUMBER);
  TYPE box_t IS RECORD (label VARCHAR2(5) NOT NULL := 'box', extent size_t);
  a box_t;
  b box_t;
  part parts%ROWTYPE;
BEGIN
  b := a;
  b.extent.width := 7.77;
  DBMS_OUTPUT.PUT_LINE(a.label || a.extent.width || ' ' || b.extent.width || NVL(part.name, ' no default'));
  part.id := 1;
  part.name := 'nut';
  INSERT INTO parts VALUES part;
  part.name := 'bolt';
  UPDATE parts SET ROW = part WHERE id = 1;
  part := NULL;
  SELECT * INTO part FROM parts;
  DBMS_OUTPUT.PUT_LINE(part.id || part.name);
  b.extent := NULL;
  DBMS_OUTPUT.PUT_LINE(NVL(b.extent.width, -1));
END;
/
--> box1.3 7.8 no default
--> 1bolt
--> -1
