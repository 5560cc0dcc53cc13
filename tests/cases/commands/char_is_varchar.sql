-- source: reasoning from the PL/SQL User's Guide 2.2, appendix C
SET COMPATIBILITY V6
CREATE TABLE old (c CHAR(4));
SET COMPATIBILITY NATIVE
CREATE TABLE new (c CHAR(4));
INSERT INTO old VALUES ('a');
INSERT INTO new VALUES ('a');
SELECT LENGTH(o.c) o, LENGTH(n.c) n FROM old o, new n;
--> O,N
--> 1,4
