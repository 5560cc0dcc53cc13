/* The functions that programs call themselves. Those that end in `t` take a context first. */
#ifndef SQLCPR_H
#define SQLCPR_H

#include <stddef.h>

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

struct SQLDA;

/* The whole message of the last statement, padded with blanks: buffer, its capacity, the message's length. */
extern void sqlglm ENDEXEC_PARAMETERS((void *, size_t *, size_t *));
extern void sqlglmt ENDEXEC_PARAMETERS((void *, void *, size_t *, size_t *));
extern void SQLErrorGetText ENDEXEC_PARAMETERS((void *, void *, size_t *, size_t *));

/* The text of the last statement: buffer, its capacity and then the text's length, the function code. */
extern void sqlgls ENDEXEC_PARAMETERS((void *, size_t *, size_t *));
extern void sqlglst ENDEXEC_PARAMETERS((void *, void *, size_t *, size_t *));
extern void SQLStmtGetText ENDEXEC_PARAMETERS((void *, void *, size_t *, size_t *));

/* The size of a VARCHAR with this many bytes of data, as an element of an array. */
extern void sqlvcp ENDEXEC_PARAMETERS((size_t *, size_t *));
extern void sqlvcpt ENDEXEC_PARAMETERS((void *, size_t *, size_t *));
extern void SQLVarcharGetLength ENDEXEC_PARAMETERS((void *, size_t *, size_t *));

/* The short names of the functions in sqlda.h. */
extern void sqlclu ENDEXEC_PARAMETERS((struct SQLDA *));
extern void sqlclut ENDEXEC_PARAMETERS((void *, struct SQLDA *));
extern void sqlprc ENDEXEC_PARAMETERS((void *, int *, int *));
extern void sqlprct ENDEXEC_PARAMETERS((void *, void *, int *, int *));
extern void sqlpr2 ENDEXEC_PARAMETERS((void *, int *, int *));
extern void sqlpr2t ENDEXEC_PARAMETERS((void *, void *, int *, int *));
extern void sqlnul ENDEXEC_PARAMETERS((void *, void *, int *));
extern void sqlnult ENDEXEC_PARAMETERS((void *, void *, void *, int *));

#ifdef __cplusplus
}
#endif

#endif
