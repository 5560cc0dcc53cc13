CREATE TABLE customers (
    id   NUMBER(6) PRIMARY KEY,
    name VARCHAR2(30) NOT NULL
);

CREATE TABLE calls (
    customer_id NUMBER(6) NOT NULL REFERENCES customers,
    started     DATE NOT NULL,
    seconds     NUMBER(6) NOT NULL
);

CREATE TABLE invoices (
    id          NUMBER(8) PRIMARY KEY,
    customer_id NUMBER(6) NOT NULL REFERENCES customers,
    month       DATE NOT NULL,
    total       NUMBER(10,2) NOT NULL,
    UNIQUE (customer_id, month)
);

CREATE SEQUENCE invoice_numbers START WITH 1001;

INSERT INTO customers VALUES (1, 'Bakery');
INSERT INTO customers VALUES (2, 'Garage');
INSERT INTO customers VALUES (3, 'Library');
