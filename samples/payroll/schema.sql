-- Makes the tables of the payroll sample afresh.
DECLARE
    PROCEDURE drop_table(name VARCHAR2) IS
        no_such_table EXCEPTION;
        PRAGMA EXCEPTION_INIT(no_such_table, -942);
    BEGIN
        EXECUTE IMMEDIATE 'DROP TABLE ' || name;
    EXCEPTION
        WHEN no_such_table THEN NULL;
    END;
BEGIN
    drop_table('raises');
    drop_table('staff');
END;
/

CREATE TABLE staff (
    id    NUMBER(4) PRIMARY KEY,
    name  VARCHAR2(20) NOT NULL,
    hired DATE NOT NULL,
    pay   NUMBER(8,2) NOT NULL,
    bonus NUMBER(8,2)
);

CREATE TABLE raises (
    staff_id NUMBER(4) NOT NULL REFERENCES staff,
    amount   NUMBER(8,2) NOT NULL
);

INSERT INTO staff VALUES (1, 'Clerk', DATE '2019-03-01', 2100.10, NULL);
INSERT INTO staff VALUES (2, 'Analyst', DATE '2021-09-15', 3400.00, 250);
INSERT INTO staff VALUES (3, 'Manager', DATE '2012-06-30', 5200.55, 900);
