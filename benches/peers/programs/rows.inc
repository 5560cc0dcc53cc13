/* The work on single rows, in words that both endexec and ecpg accept. */

static long insert_rows(int count)
{
    EXEC SQL BEGIN DECLARE SECTION;
    int id, cents;
    char name[21];
    EXEC SQL END DECLARE SECTION;
    long total = 0;

    for (id = 1; id <= count; id++) {
        cents = id % 1000;
        sprintf(name, "name %d", id);
        EXEC SQL INSERT INTO items (id, name, cents) VALUES (:id, :name, :cents);
        total += cents * sqlca.sqlerrd[2];
    }
    EXEC SQL COMMIT;
    return total;
}

static long select_rows(int count)
{
    EXEC SQL BEGIN DECLARE SECTION;
    int id, cents;
    char name[21];
    EXEC SQL END DECLARE SECTION;
    long total = 0;

    for (id = 1; id <= count; id++) {
        EXEC SQL SELECT name, cents INTO :name, :cents FROM items WHERE id = :id;
        total += cents * (name[0] == 'n');
    }
    return total;
}

static long fetch_rows(int count)
{
    EXEC SQL BEGIN DECLARE SECTION;
    int id, cents;
    char name[21];
    EXEC SQL END DECLARE SECTION;
    long total = 0;

    EXEC SQL DECLARE all_items CURSOR FOR SELECT id, name, cents FROM items;
    EXEC SQL OPEN all_items;
    while (count-- > 0) {
        EXEC SQL FETCH all_items INTO :id, :name, :cents;
        total += cents * (name[0] == 'n');
    }
    EXEC SQL CLOSE all_items;
    return total;
}

/* Updates the rows 1, 1 + step, 1 + 2 * step and so on, in one transaction. */
static long update_rows(int count, int step)
{
    EXEC SQL BEGIN DECLARE SECTION;
    int id = 1;
    EXEC SQL END DECLARE SECTION;
    long changed = 0;

    for (; count-- > 0; id += step) {
        EXEC SQL UPDATE items SET cents = cents + 1 WHERE id = :id;
        changed += sqlca.sqlerrd[2];
    }
    EXEC SQL COMMIT;
    return changed;
}

static long update_each(int count)
{
    return update_rows(count, 1);
}

static long update_one(int count)
{
    return update_rows(count, 0);
}

#define ROW_WORKS \
    {"insert", insert_rows}, {"select", select_rows}, {"fetch", fetch_rows}, {"update", update_each}, {"hot", update_one}
