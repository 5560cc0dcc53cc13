/* endexec has no Oracle Call Interface. This file serves programs that include it only for its basic types. */
#ifndef OCI_ORACLE
#define OCI_ORACLE

#include <oratypes.h>

#endif
