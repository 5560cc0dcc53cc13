# make -f demo_proc.mk build EXE=program OBJS="a.o b.o", where a.pc and b.pc are the sources.

include $(ORACLE_HOME)/precomp/lib/env_precomp.mk

.PHONY: build build_static

build build_static: $(OBJS)
	$(DEMO_PROC_BUILD_SHARED)
