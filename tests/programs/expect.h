/* What every program here includes. Expected values follow the Pro*C/C++ Programmer's Guide, or arithmetic. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sqlca.h>
#include <sqlcpr.h>

static int failures;

static void expect(int holds, const char *what, int line)
{
    if (!holds) {
        failures++;
        fprintf(stderr, "line %d: %s; sqlcode %d, rows %d, %.*s\n", line, what, sqlca.sqlcode, sqlca.sqlerrd[2],
                sqlca.sqlcode ? sqlca.sqlerrm.sqlerrml : 0, sqlca.sqlerrm.sqlerrmc);
    }
}

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define CODE(code) EXPECT(sqlca.sqlcode == (code))
#define ENDED(code, rows) EXPECT(sqlca.sqlcode == (code) && sqlca.sqlerrd[2] == (rows))
#define SAME(text, wanted) EXPECT(strcmp(text, wanted) == 0)
#define BYTES(data, wanted) EXPECT(memcmp(data, wanted, sizeof(wanted) - 1) == 0)
#define HOLDS(v, wanted) EXPECT((v).len == sizeof(wanted) - 1 && memcmp((v).arr, wanted, (v).len) == 0)

static void start(void)
{
    const char *login = "scott/tiger"; /* endexec: allow(password-in-source) */
    EXEC SQL CONNECT :login;
    CODE(0);
}

static int finish(void)
{
    puts("finished");
    return failures != 0;
}
