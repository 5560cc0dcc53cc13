-- source: SQL Language Reference, VALUE: it gives the element that a row of TABLE stands for
CREATE TYPE coin AS OBJECT (cents NUMBER);
/
CREATE TYPE purse AS TABLE OF coin;
/
SELECT SUM(VALUE(n)) AS total FROM TABLE(SYS.ODCINUMBERLIST(1, 2)) n;
--> TOTAL
--> 3
SELECT SUM(VALUE(c).cents) AS total FROM TABLE(purse(coin(5), coin(10))) c;
--> TOTAL
--> 15
