CREATE TABLE teams (id NUMBER(4) PRIMARY KEY, title VARCHAR2(20) NOT NULL);
CREATE TABLE staff (
    id      NUMBER(4) PRIMARY KEY,
    name    VARCHAR2(10) NOT NULL,
    pay     NUMBER(8,2) NOT NULL,
    bonus   NUMBER(4),
    account NUMBER(18) NOT NULL,
    hired   DATE,
    team_id NUMBER(4) REFERENCES teams,
    yearly  NUMBER GENERATED ALWAYS AS (pay * 12)
);
CREATE SEQUENCE ids;
CREATE VIEW totals AS SELECT team_id, SUM(pay) total FROM staff GROUP BY team_id;
CREATE VIEW names AS SELECT id, name FROM staff;

CREATE PACKAGE wages AS
    FUNCTION net(gross NUMBER) RETURN NUMBER;
    FUNCTION is_high(gross NUMBER) RETURN BOOLEAN;
    PROCEDURE settle(who NUMBER, paid OUT NUMBER);
    PROCEDURE log(amount NUMBER);
    PROCEDURE log(moment DATE);
END;
/
