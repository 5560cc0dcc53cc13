/* The descriptor area of dynamic SQL method 4. Its other helper functions are in sqlcpr.h. */
#ifndef SQLDA_
#define SQLDA_ 1

#include <stddef.h>

struct SQLDA {
    int N;     /* entries in use; DESCRIBE takes it as the capacity */
    char **V;  /* values */
    int *L;    /* their lengths */
    short *T;  /* their types */
    short **I; /* their indicators */
    int F;     /* entries that DESCRIBE found; negative if there are more than N */
    char **S;  /* names */
    short *M;  /* their capacities */
    short *C;  /* their lengths */
    char **X;  /* names of indicators */
    short *Y;  /* their capacities */
    short *Z;  /* their lengths */
    long long *CP;
};
typedef struct SQLDA SQLDA;

#ifndef SQL_SINGLE_RCTX
#define SQL_SINGLE_RCTX ((void *)0)
#endif

/* Old programs declare these functions themselves, each in its own way, so C gets no parameter lists. */
#ifndef ENDEXEC_PARAMETERS
#if defined __cplusplus || (defined __STDC_VERSION__ && __STDC_VERSION__ > 201710L)
#define ENDEXEC_PARAMETERS(list) list
#else
#define ENDEXEC_PARAMETERS(list) ()
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The number of entries, and the capacities of names and of indicator names. Null if there is no memory. */
extern SQLDA *sqlald ENDEXEC_PARAMETERS((int, size_t, size_t));
extern SQLDA *sqlaldt ENDEXEC_PARAMETERS((void *, unsigned int, size_t, size_t));
extern SQLDA *SQLSQLDAAlloc ENDEXEC_PARAMETERS((void *, unsigned int, size_t, size_t));

/* Frees a descriptor and its names. Values and indicators stay the program's. */
extern void SQLSQLDAFree ENDEXEC_PARAMETERS((void *, SQLDA *));

/* Splits the length of a NUMBER into precision and scale. */
extern void SQLNumberPrecV6 ENDEXEC_PARAMETERS((void *, void *, int *, int *));
extern void SQLNumberPrecV7 ENDEXEC_PARAMETERS((void *, void *, int *, int *));

/* Splits a described type into its code and whether it can be NULL. */
extern void SQLColumnNullCheck ENDEXEC_PARAMETERS((void *, void *, void *, int *));

#ifdef __cplusplus
}
#endif

#endif
