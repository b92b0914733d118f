# `make help` lists the targets; docs/development.md explains them.
VERSION = 0.1.0

ifdef SANITIZE
BUILD ?= build/sanitize
CFLAGS ?= -Og -g1 -fno-omit-frame-pointer
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
endif
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
export CC PKG_CONFIG

JOBS := $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
MAKEFLAGS += --no-print-directory --no-builtin-rules
# A -j on the command line wins, and a sub-make shares its parent's jobs.
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(JOBS)
endif
# These empty the build directory or start a make of their own in it, so other goals must wait.
ifneq ($(filter clean demo test,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

# $(call say,TOOL,FILE) COMMAND prints "TOOL FILE", with V=1 the command, and with V=0 a dot.
say = $(if $(filter 1,$V),,@printf $(if $(filter 0,$V),.,'  %-5s %s\n' '$1' '$2');)
quote = '$(subst ','\'',$1)'
# $(call remember,TEXT) is a recipe that touches its target only when TEXT differs from last time.
remember = @mkdir -p $(@D); text=$(call quote,$1); \
	[ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" > $@
sources = $(sort $(wildcard $1/*.c $1/*/*.c $1/*/*/*.c))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources,$1))
# The flags of the libraries in a group of scripts/packages. Their headers' warnings are not ours,
# and nor is the _XOPEN_SOURCE of ncurses, which on macOS would hide types that libpcap needs.
pkg_config = $(shell $(PKG_CONFIG) $1 $$(scripts/packages modules $2) 2>/dev/null)
group_cflags = $(patsubst -I%,-isystem %,$(filter-out -D%_SOURCE -D_XOPEN_SOURCE=%,$(call pkg_config,--cflags,$1)))
group_libs = $(call pkg_config,--libs,$1)

PACKAGE_CFLAGS := $(call group_cflags,build)
PACKAGE_LIBS := $(call group_libs,build)
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
DEFINES = -D_DEFAULT_SOURCE -DOSPFSCOPE_VERSION='"$(VERSION)"'
SOURCE_FLAGS = -std=c11 $(DEFINES) -I. -I$(BUILD)/assets $(WARNINGS) $(PACKAGE_CFLAGS) $(CPPFLAGS)
# On x86, gcc would otherwise zero a struct with "rep stos", which takes longer than a small packet.
TUNING := $(shell $(CC) -Werror -mstringop-strategy=libcall -E - </dev/null >/dev/null 2>&1 && echo -mstringop-strategy=libcall)
# The installed libraries are made of the same objects as the program.
ALL_CFLAGS = $(SOURCE_FLAGS) -pthread -fPIC -fvisibility=hidden $(TUNING) $(SANITIZERS) $(CFLAGS)
ALL_LDFLAGS = -pthread $(SANITIZERS) $(CFLAGS) $(LDFLAGS)
ALL_LDLIBS = $(PACKAGE_LIBS) -lm $(LDLIBS)
OBJECT_FLAGS = $(if $(WERROR),-Werror)

SOURCES := $(call sources,libparse) $(call sources,libspf) $(call sources,cli)
PROGRAM = $(BUILD)/ospfscope
LIBRARIES = $(BUILD)/libospfspf.a $(BUILD)/libospfparse.a

ARCHIVE = $(call say,AR,$@) rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)
LINK = $(call say,LD,$@) mkdir -p $(@D) && \
	$(CC) $(ALL_LDFLAGS) -o $@ $(filter %.o %.a,$^) $(ALL_LDLIBS)

.PHONY: all demo clean help FORCE
.DELETE_ON_ERROR:

all: $(PROGRAM) $(LIBRARIES) ## build the program and both libraries

# The second make asks pkg-config afresh, once the packages are there.
demo: ## install missing packages, build quietly, and give a short tour on the samples
	@scripts/packages install build
	@printf 'Building %s ' $(PROGRAM)
	@$(MAKE) --silent all V=0
	@echo ' done'
	@scripts/demo $(PROGRAM)

clean: ## remove the build directory
	rm -rf $(BUILD)

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-13s %s\n", $$1, $$2 }' Makefile mk/*.mk

$(BUILD)/flags: FORCE
	@scripts/packages check build
	$(call remember,$(CC) $(ALL_CFLAGS) $(LDFLAGS) $(ALL_LDLIBS) $(WERROR))

# So that the object of a deleted source leaves its archive.
$(BUILD)/sources: FORCE
	$(call remember,$(SOURCES) $(call sources,tests/support))

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call say,CC,$<) $(CC) $(ALL_CFLAGS) $(OBJECT_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libospfparse.a: $(call objects,libparse) $(BUILD)/sources
	$(ARCHIVE)

$(BUILD)/libospfspf.a: $(call objects,libspf) $(BUILD)/sources
	$(ARCHIVE)

$(PROGRAM): $(call objects,cli) $(LIBRARIES)
	$(LINK)

include $(sort $(wildcard mk/*.mk))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
