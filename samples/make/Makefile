# A makefile as it would be written for Oracle. `endexec oracle-home` gives it what it expects.
include $(ORACLE_HOME)/precomp/lib/env_precomp.mk

PROCFLAGS = sqlcheck=syntax char_map=string include=src ireclen=132 ltype=none
USRFLAGS = -Isrc

billing: src/billing.o src/login.o
	$(CC) -o $@ src/billing.o src/login.o $(PROLDLIBS)

clean:
	rm -f billing src/*.o src/*.c
