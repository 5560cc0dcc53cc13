# The variables and rules that makefiles written for Pro*C expect of this file.

PRECOMPHOME = $(ORACLE_HOME)/precomp/
RDBMSHOME = $(ORACLE_HOME)/rdbms/
LIBDIR = lib
LIBHOME = $(ORACLE_HOME)/lib/
PRODLIBHOME = $(LIBHOME)
PROC = $(ORACLE_HOME)/bin/proc
ECHO = echo
SILENT = @

I_SYM = -I
PRECOMPPUBLIC = $(I_SYM)$(ORACLE_HOME)/precomp/public
INCLUDE = $(I_SYM). $(PRECOMPPUBLIC)

# Code of this age needs these with today's compilers.
OLD_C_FLAGS = -std=gnu11 -fcommon -Wno-implicit-int -Wno-implicit-function-declaration -Wno-int-conversion \
    -Wno-incompatible-pointer-types
PFLAGS = $(INCLUDE)
CFLAGS = $(OLD_C_FLAGS) $(GFLAG) $(OPTIMIZE) $(CDEBUG) $(CCFLAGS) $(PFLAGS) $(USRFLAGS)

LDPATHFLAG = -L
LDLIBFLAG = -l
LDFLAGS = $(LDPATHFLAG)$(LIBHOME)
LIBCLNTSHNAME = clntsh
LIBCLNTSH = $(LIBHOME)libclntsh.so
LLIBCLNTSH = $(LDLIBFLAG)$(LIBCLNTSHNAME)
MATHLIB = -lm
EXSYSLIBS = @LIBS@
# Makefiles redefine the ones below in terms of one another, so none of them may refer to another.
ENDEXEC_LIBS = -L$(ORACLE_HOME)/lib -lclntsh
PROLDLIBS = $(ENDEXEC_LIBS)
SHARED_CLIENT_LIBS = $(ENDEXEC_LIBS)
STATIC_CLIENT_LIBS = $(ENDEXEC_LIBS)
STATICPROLDLIBS = $(ENDEXEC_LIBS)
CPPLDLIBS = $(ENDEXEC_LIBS)
OCISHAREDLIBS = $(ENDEXEC_LIBS)
TTLIBS = $(ENDEXEC_LIBS)

PROCPLSFLAGS = sqlcheck=full
PROCPPFLAGS = code=cpp
PCC2C = $(PROC) $(PROCFLAGS) iname=$(PCCSRC)
C2O = $(CC) $(CFLAGS) -c $*.c
DEMO_PROC_BUILD_SHARED = $(CC) -o $(EXE) $(OBJS) $(PROLDLIBS)

.SUFFIXES: .pc .c .o

.pc.c:
	$(PROC) $(PROCFLAGS) iname=$< oname=$@

.pc.o:
	$(PROC) $(PROCFLAGS) iname=$< oname=$*.c
	$(CC) $(CFLAGS) -c $*.c -o $@
