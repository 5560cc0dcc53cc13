CREATE TABLE items (id NUMBER(6) PRIMARY KEY, label VARCHAR2(10), sold NUMBER(1));

CREATE PROCEDURE classify(n IN NUMBER, is_even OUT BOOLEAN, word IN OUT VARCHAR2) IS
BEGIN
    is_even := MOD(n, 2) = 0;
    word := word || n;
END;
/
