-- source: Development Guide, regular expressions: a choice takes its first branch that matches; answers by reasoning
CREATE TABLE names (v VARCHAR2(30));
INSERT INTO names VALUES ('van mc-donald 2nd');
SELECT MAX(REGEXP_SUBSTR(v, '(.*?) (.*)', 1, 1, 'c', 2)) a, MAX(REGEXP_SUBSTR(v, 'mc|mc-don')) b,
       MAX(REGEXP_REPLACE(v, 'van|der', 'x')) c FROM names;
--> A,B,C
--> mc-donald 2nd,mc,x mc-donald 2nd
