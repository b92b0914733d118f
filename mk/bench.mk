BENCH = $(BUILD)/bench
# Routers, externals and refresh rounds.
WORKLOAD_load = 2000 50000 16
WORKLOAD_round = 2000 50000 1
WORKLOAD_short = 2000 50000 4
WORKLOAD_long = 2000 50000 40
WORKLOAD_large = 20000 500000 16
# Areas, routers in each, externals, flaps, and ASBRs in each NSSA.
WORKLOAD_carrier = 20 100 5000 200 1
WORKLOAD_asbrs = 20 100 5000 200 100
# The slowest to make is first.
BENCH_FILES = $(patsubst %,%.pcap,large long load short round carrier asbrs) large.txt round.txt carrier.plan floor all_pairs commit \
	$(patsubst %,shapes/%.pcap,ring-300 ring-900 areas-100 areas-300 lan-400 lan-1000 sources-2000)

.PHONY: bench bench-run

bench: ## install missing packages, and time the program beside its peers; ROWS="words" picks rows
	@scripts/packages install build bench
	@$(MAKE) -j2 bench-run

bench-run: $(addprefix $(BENCH)/,$(BENCH_FILES)) $(PROGRAM)
	@python3 tests/bench/run.py $(PROGRAM) $(BENCH) $(ROWS)

$(BENCH)/carrier.pcap $(BENCH)/asbrs.pcap: $(BENCH)/%.pcap: tests/bench/carrier.py tests/bench/wire.py
	@mkdir -p $(@D)
	$(call say,GEN,$@) python3 $< $@ $(WORKLOAD_$*)

$(BENCH)/shapes/%.pcap: tests/bench/shapes.py tests/bench/wire.py
	@mkdir -p $(@D)
	$(call say,GEN,$@) python3 $< $@ $(subst -, ,$*)

$(BENCH)/%.pcap: tests/bench/workload.py tests/bench/wire.py
	@mkdir -p $(@D)
	$(call say,GEN,$@) python3 $< $@ $(WORKLOAD_$*)

$(BENCH)/%.txt: tests/bench/workload.py tests/bench/wire.py tests/bench/printout.py
	@mkdir -p $(@D)
	$(call say,GEN,$@) python3 $< $@ $(WORKLOAD_$*)

$(BENCH)/%.plan: tests/bench/%.plan
	@mkdir -p $(@D)
	@cp $< $@

$(BENCH)/floor: MODULE = libpcap
$(BENCH)/all_pairs: MODULE = igraph
$(BENCH)/floor $(BENCH)/all_pairs: $(BENCH)/%: tests/bench/%.c
	@mkdir -p $(@D)
	$(call say,CC,$<) $(CC) -O2 -o $@ $< $$($(PKG_CONFIG) --cflags --libs $(MODULE))

$(BENCH)/commit: $(BUILD)/obj/tests/bench/commit.o $(LIBRARIES)
	@mkdir -p $(@D)
	$(LINK)

tidy/tests/bench: TEST_CFLAGS += $(call group_cflags,bench)
