# Every target here takes FILES=..., and otherwise covers the whole tree.
FILES := $(sort $(shell find $(wildcard cli libparse libspf tests) -name '*.[ch]'))
C_FILES = $(filter %.c,$(FILES))
PRODUCT_FILES = $(filter-out tests/%,$(C_FILES))
# A target for each file and tool, so that make spreads them over the cores.
TIDY_JOBS = $(C_FILES:%=tidy/%)
GCC_JOBS = $(PRODUCT_FILES:%=gcc/%)
CLANG_JOBS = $(PRODUCT_FILES:%=clang/%)

.PHONY: format check-format lint warnings cppcheck $(TIDY_JOBS) $(GCC_JOBS) $(CLANG_JOBS)

format: ## rewrite C files with clang-format
	$(call say,STYLE,$(words $(FILES)) files) clang-format -i $(filter %.c %.h,$(FILES))

check-format:
	$(call say,STYLE,$(words $(FILES)) files) clang-format --dry-run -Werror $(FILES)

lint: check-format $(TIDY_JOBS) ## check C files with clang-format and clang-tidy

warnings: $(GCC_JOBS) $(CLANG_JOBS) ## check the source with gcc and clang, warnings as errors

# Even with --quiet it counts the system headers' warnings aloud, so only a failure's output shows.
$(TIDY_JOBS): tidy/%:
	$(call say,TIDY,$*) found=$$(clang-tidy --quiet $* -- $(SOURCE_FLAGS) $(TEST_CFLAGS) 2>&1) || \
		{ printf '%s\n' "$$found" >&2; exit 1; }

$(GCC_JOBS): gcc/%:
	$(call say,GCC,$*) gcc $(SOURCE_FLAGS) -Werror -fsyntax-only $*

$(CLANG_JOBS): clang/%:
	$(call say,CLANG,$*) clang $(SOURCE_FLAGS) -Werror -fsyntax-only $*

cppcheck: ## check the source with cppcheck
	$(call say,CHECK,$(words $(PRODUCT_FILES)) files) cppcheck --quiet -j $(JOBS) --std=c11 \
		--enable=warning,performance,portability --error-exitcode=1 --inline-suppr \
		--template=gcc -I. $(DEFINES) -D_Noreturn='__attribute__((noreturn))' $(PRODUCT_FILES)
