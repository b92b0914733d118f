PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/ospfscope
BASH_COMPLETION_DIR ?= $(DATADIR)/bash-completion/completions
ZSH_COMPLETION_DIR ?= $(DATADIR)/zsh/site-functions
OBJCOPY ?= objcopy

# It changes only if a public function goes or changes, which we promise not to do.
ABI = 0
PUBLIC = $(BUILD)/public
PUBLIC_NAMES = ospfparse ospfspf
PUBLIC_FILES = $(foreach name,$(PUBLIC_NAMES),$(addprefix $(PUBLIC)/,lib$(name).a lib$(name).so.$(VERSION) $(name).pc))
LIBRARY_MODULES = libpcap libarchive zlib libzstd liblz4 nettle
LIBRARY_LIBS = $(shell $(PKG_CONFIG) --libs $(LIBRARY_MODULES))

.PHONY: public install uninstall

public: $(PUBLIC_FILES)

# Each library is one object: its public file and all that this needs, with the other names made
# local. So neither needs the other, and a static link meets no name of ours but the public ones.
$(PUBLIC)/ospfparse.o: $(BUILD)/obj/libparse/ospfparse.o
$(PUBLIC)/ospfspf.o: $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard libspf/ospfspf*.c))
$(PUBLIC_NAMES:%=$(PUBLIC)/%.o): $(LIBRARIES)
	@mkdir -p $(@D)
	$(call say,LD,$@) $(CC) -r -nostdlib -o $@ $(filter %.o,$^) $(LIBRARIES) && $(OBJCOPY) --localize-hidden $@

$(PUBLIC)/lib%.a: $(PUBLIC)/%.o
	$(ARCHIVE)

$(PUBLIC)/lib%.so.$(VERSION): $(PUBLIC)/%.o
	$(call say,LD,$@) $(CC) $(ALL_LDFLAGS) -shared -Wl,-soname,lib$*.so.$(ABI) -Wl,--no-undefined -o $@ $< $(LIBRARY_LIBS)

DESCRIPTION_ospfparse = OSPF packets from capture files
DESCRIPTION_ospfspf = OSPF routing tables from capture files
$(PUBLIC)/%.pc: FORCE
	@mkdir -p $(@D); printf '%s\n' $(call quote,libdir=$(LIBDIR)) $(call quote,includedir=$(INCLUDEDIR)) '' \
		'Name: $*' 'Description: $(DESCRIPTION_$*)' 'Version: $(VERSION)' 'Cflags: -I$${includedir}' \
		'Libs: -L$${libdir} -l$*' $(call quote,Libs.private: $(strip $(LIBRARY_LIBS))) > $@

# $(call each_installed,F) calls F with the mode, the target folder and the files of each group.
define each_installed
	$(call $1,755,$(BINDIR),$(PROGRAM))
	$(call $1,644,$(LIBDIR),$(filter-out %.pc,$(PUBLIC_FILES)))
	$(call $1,644,$(LIBDIR)/pkgconfig,$(filter %.pc,$(PUBLIC_FILES)))
	$(call $1,644,$(INCLUDEDIR),libparse/ospfparse.h libspf/ospfspf.h)
	$(call $1,644,$(MANDIR)/man1,$(wildcard man/*.1))
	$(call $1,644,$(MANDIR)/man3,$(wildcard man/*.3))
	$(call $1,644,$(BASH_COMPLETION_DIR),completion/ospfscope)
	$(call $1,644,$(ZSH_COMPLETION_DIR),completion/_ospfscope)
	$(call $1,644,$(DATADIR)/ospfscope/captures,$(wildcard captures/*.pcap* captures/*.plan captures/*.txt captures/*.csv captures/*.md))
	$(call $1,644,$(DOCDIR),$(wildcard docs/*))
endef
staged = $(call quote,$(DESTDIR)$1)
put = install -d $(call staged,$2) && install -m $1 $3 $(call staged,$2)
take = rm -f $(foreach file,$(notdir $3),$(call staged,$2/$(file)))

install: $(PROGRAM) public ## install the program, manual, samples and libraries in $(DESTDIR)$(PREFIX)
	$(call each_installed,put)
	cd $(call staged,$(LIBDIR)) && for name in $(PUBLIC_NAMES); do \
		ln -sf lib$$name.so.$(VERSION) lib$$name.so.$(ABI) && ln -sf lib$$name.so.$(ABI) lib$$name.so; done

uninstall: ## remove what install put there
	$(call each_installed,take)
	$(call take,,$(LIBDIR),$(foreach name,$(PUBLIC_NAMES),lib$(name).so lib$(name).so.$(ABI)))
	@rmdir $(call staged,$(DATADIR)/ospfscope/captures) $(call staged,$(DATADIR)/ospfscope) \
		$(call staged,$(DOCDIR)) 2>/dev/null || true

STAGE = $(abspath $(BUILD)/stage)
STAGING = DESTDIR=$(call quote,$(STAGE)) PREFIX=/opt/ospf

.PHONY: check-install

check-install: $(PROGRAM) ## install into the build directory, test that copy, and uninstall it
	@rm -rf $(call quote,$(STAGE))
	@$(MAKE) -s install $(STAGING)
	@STAGE=$(call quote,$(STAGE)) python3 scripts/run_tests.py --jobs $(JOBS) $(wildcard tests/install/test_*.py)
	@$(MAKE) -s uninstall $(STAGING)
	@! find $(call quote,$(STAGE)) ! -type d | sed 's/^/uninstall left /' | grep .
