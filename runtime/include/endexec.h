/* What generated C needs from the endexec runtime. Programs do not use this file themselves.
 *
 * It includes no other header, because it comes before the program's own feature macros. */
#ifndef ENDEXEC_H
#define ENDEXEC_H

#ifdef __cplusplus
extern "C" {
#endif

/* The layout of the two descriptors. A runtime reads every layout up to its own. */
#define ENDEXEC_LAYOUT 1

/* The types that Pro*C programs take for granted. */
typedef struct { unsigned short len; unsigned char arr[1]; } VARCHAR;
typedef struct { unsigned short len; unsigned char arr[1]; } varchar;
typedef struct sql_cursor { unsigned int curocn; void *ptr1; void *ptr2; unsigned int magic; } sql_cursor, SQL_CURSOR;
typedef void *sql_context, *SQL_CONTEXT;

enum endexec_operation {
    ENDEXEC_RUN = 1, ENDEXEC_CONNECT = 2, ENDEXEC_COMMIT = 3, ENDEXEC_ROLLBACK = 4,
    ENDEXEC_OPEN = 5, ENDEXEC_FETCH = 6, ENDEXEC_CLOSE = 7,
    ENDEXEC_PREPARE = 8, ENDEXEC_EXECUTE = 9, ENDEXEC_EXECUTE_IMMEDIATE = 10,
    ENDEXEC_DESCRIBE_BINDS = 11, ENDEXEC_DESCRIBE_COLUMNS = 12,
    ENDEXEC_ALLOCATE_CURSOR = 13, ENDEXEC_FREE_CURSOR = 14, ENDEXEC_ALLOCATE_CONTEXT = 15, ENDEXEC_FREE_CONTEXT = 16
};

enum endexec_flag {
    ENDEXEC_ANSI = 1, ENDEXEC_UNSAFE_NULL = 2, ENDEXEC_FIRST_ROWS = 4, ENDEXEC_CLOSE_ON_COMMIT = 8, ENDEXEC_V6 = 16,
    ENDEXEC_AUTO_CONNECT = 32, ENDEXEC_RELEASE = 64, ENDEXEC_SCROLL = 128, ENDEXEC_HOLD = 256
};

/* What an operand is to its statement. Binds come first and targets next. */
enum endexec_role {
    ENDEXEC_BIND = 1, ENDEXEC_INTO = 2, ENDEXEC_BIND_DESCRIPTOR = 3, ENDEXEC_INTO_DESCRIPTOR = 4,
    ENDEXEC_CONTEXT = 5, ENDEXEC_AT = 6, ENDEXEC_FOR = 7, ENDEXEC_TEXT = 8,
    ENDEXEC_USER = 9, ENDEXEC_PASSWORD = 10, ENDEXEC_ALIAS = 11,
    ENDEXEC_CURSOR = 12, ENDEXEC_ABSOLUTE = 13, ENDEXEC_RELATIVE = 14,
    ENDEXEC_SQLCODE = 15, ENDEXEC_SQLSTATE = 16, ENDEXEC_ORACA = 17
};

/* Oracle's external types, by Oracle's codes, and from 1000 on our own. */
enum endexec_type {
    ENDEXEC_VARCHAR2 = 1, ENDEXEC_NUMBER = 2, ENDEXEC_INTEGER = 3, ENDEXEC_FLOAT = 4, ENDEXEC_STRING = 5,
    ENDEXEC_VARNUM = 6, ENDEXEC_LONG = 8, ENDEXEC_VARCHAR = 9, ENDEXEC_DATE = 12,
    ENDEXEC_VARRAW = 15, ENDEXEC_RAW = 23, ENDEXEC_LONG_RAW = 24, ENDEXEC_UNSIGNED = 68, ENDEXEC_LONG_VARCHAR = 94,
    ENDEXEC_LONG_VARRAW = 95, ENDEXEC_CHARF = 96, ENDEXEC_CHARZ = 97, ENDEXEC_SQL_CURSOR = 102,
    ENDEXEC_ADDRESS = 1000, ENDEXEC_IMMEDIATE = 1001, ENDEXEC_CURRENT_OF = 1002
};

/* The bits of what endexec_execute returns, for WHENEVER. */
enum endexec_condition { ENDEXEC_NOT_FOUND = 1, ENDEXEC_WARNING = 2, ENDEXEC_ERROR = 4 };

/* One statement of the source. It is static, and a slot is zero until the runtime numbers it. */
struct endexec_statement {
    unsigned short layout, operation;
    unsigned int flags, slot, line;
    const char *file;
    const char *text;                /* Oracle's SQL, with the binds named :b0, :b1 and so on */
    unsigned int *cursor, *prepared; /* the slots of the names that it uses */
};

struct endexec_operand {
    unsigned short role, type;
    void *data;
    unsigned long size;              /* bytes of one element, without a length prefix */
    short *indicator;
    long count;                      /* elements of an array, or the value of ENDEXEC_IMMEDIATE */
    unsigned long stride, indicator_stride; /* zero for a scalar */
};

#define ENDEXEC_UNSIZED (~0UL) /* a size or a stride that the data itself tells */
#define ENDEXEC_UNCOUNTED (-1L) /* one element, or as many as FOR says */
#define ENDEXEC_MIN(a, b) ((unsigned long)(a) < (unsigned long)(b) ? (unsigned long)(a) : (unsigned long)(b))
#define ENDEXEC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define ENDEXEC_STATEMENT(operation, flags, cursor, prepared, text) \
    { ENDEXEC_LAYOUT, operation, flags, 0, __LINE__, __FILE__, text, cursor, prepared }
#define ENDEXEC_ARRAY(type, data, size, indicator, count, stride, indicator_stride) \
    type, (void *)(data), (unsigned long)(size), (short *)(indicator), (long)(count), stride, indicator_stride
#define ENDEXEC_SCALAR(type, data, size, indicator) ENDEXEC_ARRAY(type, data, size, indicator, 0, 0, 0)
#define ENDEXEC_POINTER(type, data) ENDEXEC_SCALAR(type, data, 0, 0)
#define ENDEXEC_LITERAL(text) ENDEXEC_SCALAR(ENDEXEC_CHARZ, text, sizeof(text), 0)
#define ENDEXEC_CONSTANT(value) ENDEXEC_ARRAY(ENDEXEC_IMMEDIATE, 0, 0, 0, value, 0, 0)
#define ENDEXEC_NUMERIC(type, number, indicator) \
    ENDEXEC_SCALAR(ENDEXEC_KIND(type, number), &(number), sizeof(number), indicator)

/* The compiler has the last word on the kind of a number, since it may decide an #if otherwise than endexec did.
 * Its class 8 is floating, and 5 is a pointer, for which the runtime has no type. */
#ifdef __GNUC__
#ifdef __cplusplus
extern "C++" { template <class T> T endexec_unqualified(T value) { return value; } }
#define ENDEXEC_AS(number, value) (__typeof__(endexec_unqualified(number)))(value)
#else
#define ENDEXEC_AS(number, value) (__typeof__(number))(value)
#endif
#define ENDEXEC_KIND(type, number) (unsigned short)( \
    __builtin_classify_type(number) == 8 ? ENDEXEC_FLOAT : __builtin_classify_type(number) == 5 ? ENDEXEC_ADDRESS : \
    ENDEXEC_AS(number, -1) > ENDEXEC_AS(number, 0) ? ENDEXEC_UNSIGNED : ENDEXEC_INTEGER)
#define ENDEXEC_ATTRIBUTE(name) __attribute__((name))
#else
#define ENDEXEC_KIND(type, number) type
#define ENDEXEC_ATTRIBUTE(name)
#endif

/* Runs a statement and fills sqlca, which may be null. No operand is kept after the call. */
int endexec_execute(void *status, struct endexec_statement *statement, struct endexec_operand *operands, int count);

/* WHENEVER ... STOP: ends the program with status 1. Work that was not committed is lost. */
void endexec_stop(void) ENDEXEC_ATTRIBUTE(__noreturn__);

#ifdef __cplusplus
}
#endif

#endif
