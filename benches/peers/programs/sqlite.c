/* The work of rows.inc with SQLite's own calls and types, and the same durability. */
#include <sqlite3.h>

#include "timed.h"

static sqlite3 *db;

static sqlite3_stmt *prepare(const char *text)
{
    sqlite3_stmt *statement;

    if (sqlite3_prepare_v2(db, text, -1, &statement, NULL) != SQLITE_OK)
        exit(1);
    return statement;
}

static long insert_rows(int count)
{
    sqlite3_stmt *insert = prepare("INSERT INTO items VALUES (?, ?, ?)");
    char name[21];
    long total = 0;

    sqlite3_exec(db, "BEGIN IMMEDIATE", NULL, NULL, NULL);
    for (int id = 1; id <= count; id++) {
        sqlite3_bind_int(insert, 1, id);
        sqlite3_bind_text(insert, 2, name, sprintf(name, "name %d", id), SQLITE_STATIC);
        sqlite3_bind_int(insert, 3, id % 1000);
        total += id % 1000 * (sqlite3_step(insert) == SQLITE_DONE);
        sqlite3_reset(insert);
    }
    sqlite3_exec(db, "COMMIT", NULL, NULL, NULL);
    return total;
}

static int read_row(sqlite3_stmt *query)
{
    char name[21];

    if (sqlite3_step(query) != SQLITE_ROW)
        exit(1);
    strncpy(name, (const char *) sqlite3_column_text(query, 0), 20);
    return sqlite3_column_int(query, 1) * (name[0] == 'n');
}

static long select_rows(int count)
{
    sqlite3_stmt *query = prepare("SELECT name, cents FROM items WHERE id = ?");
    long total = 0;

    for (int id = 1; id <= count; id++) {
        sqlite3_bind_int(query, 1, id);
        total += read_row(query);
        sqlite3_reset(query);
    }
    return total;
}

static long fetch_rows(int count)
{
    sqlite3_stmt *query = prepare("SELECT name, cents, id FROM items");
    long total = 0;

    while (count-- > 0) {
        total += read_row(query);
        total *= sqlite3_column_int(query, 2) > 0;
    }
    return total;
}

int main(int argc, char **argv)
{
    static const struct work works[] = {{"insert", insert_rows}, {"select", select_rows}, {"fetch", fetch_rows}};

    sqlite3_open_v2("plain.db", &db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, NULL);
    sqlite3_exec(db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -16000;"
                     "CREATE TABLE IF NOT EXISTS items (id INT NOT NULL PRIMARY KEY, name TEXT, cents INT)",
                 NULL, NULL, NULL);
    return argc == 3 ? run_timed(argv, works) : 2;
}
