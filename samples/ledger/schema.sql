DROP TABLE accounts;

CREATE TABLE accounts (
    id      NUMBER(6) PRIMARY KEY,
    owner   VARCHAR2(30) NOT NULL,
    balance NUMBER(12,2) NOT NULL,
    note    VARCHAR2(100)
);

INSERT INTO accounts VALUES (1, 'Bakery', 100.10, NULL);
INSERT INTO accounts VALUES (2, 'Garage', 20.20, 'opened in March');
