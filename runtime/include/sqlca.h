/* The SQL communications area, in which every statement leaves its outcome.
 *
 * SQLCA_STORAGE_CLASS  goes before the definition of `sqlca`, as `extern` or `static`
 * SQLCA_INIT           gives it its initial value
 * SQLCA_NONE           declares only the struct */
#ifndef SQLCA
#define SQLCA 1

struct sqlca {
    char sqlcaid[8];
    int sqlabc;
    int sqlcode; /* 0, 1403 for no data (100 under MODE=ANSI), or minus the error's number */
    struct {
        unsigned short sqlerrml;
        char sqlerrmc[70]; /* not terminated */
    } sqlerrm;
    char sqlerrp[8];
    int sqlerrd[6];  /* [2] rows processed, [4] where in the text a parse error is */
    char sqlwarn[8]; /* 'W' in [0] for any, [1] truncation, [3] too few targets, [5] stored code with errors */
    char sqlext[8];
};

#ifndef SQLCA_NONE
#ifdef SQLCA_STORAGE_CLASS
SQLCA_STORAGE_CLASS
#elif defined __GNUC__
/* Every file of a program defines it, and the linker keeps one. */
__attribute__((__weak__))
#endif
struct sqlca sqlca
#ifdef SQLCA_INIT
    = { { 'S', 'Q', 'L', 'C', 'A', ' ', ' ', ' ' }, sizeof(struct sqlca), 0, { 0, { 0 } }, { 0 }, { 0 }, { 0 }, { 0 } }
#endif
    ;
#endif

#endif
