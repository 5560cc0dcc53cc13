/* The short type names that programs written for Oracle use. */
#ifndef ORATYPES
#define ORATYPES

#include <stddef.h>

typedef unsigned char ub1, oratext, OraText, text;
typedef signed char sb1;
typedef char eb1;
typedef unsigned short ub2;
typedef short sb2, eb2;
typedef unsigned int ub4, uword;
typedef int sb4, eb4, sword, eword, boolean;
typedef unsigned long long ub8, oraub8;
typedef long long sb8, orasb8;

#ifndef dvoid
#define dvoid void
#endif
#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

#endif
