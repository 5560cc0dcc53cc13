CREATE OR REPLACE TRIGGER number_invoice BEFORE INSERT ON invoices FOR EACH ROW
BEGIN
    :new.id := invoice_numbers.NEXTVAL;
END;
/

CREATE OR REPLACE PACKAGE tariff AS
    FUNCTION price(seconds NUMBER) RETURN NUMBER;
    PROCEDURE bill(first_day DATE);
END tariff;
/

CREATE OR REPLACE PACKAGE BODY tariff AS
    -- Ten cents for each minute that has begun.
    FUNCTION price(seconds NUMBER) RETURN NUMBER IS
    BEGIN
        RETURN CEIL(seconds / 60) * 0.10;
    END price;

    PROCEDURE bill(first_day DATE) IS
    BEGIN
        DELETE FROM invoices WHERE month = first_day;
        FOR used IN (SELECT customer_id, SUM(tariff.price(seconds)) total
                       FROM calls
                      WHERE TRUNC(started, 'MM') = first_day
                      GROUP BY customer_id
                      ORDER BY customer_id) LOOP
            INSERT INTO invoices (customer_id, month, total) VALUES (used.customer_id, first_day, used.total);
        END LOOP;
    END bill;
END tariff;
/
