RELEASE = ospfscope-$(VERSION)
ARCHIVE_FILE = $(BUILD)/$(RELEASE).tar.gz
DISTRIBUTED = .ci .clang-format .clang-tidy .gitignore LICENSE Makefile README.md \
	captures cli completion debian docs libparse libspf man mk scripts tests

.PHONY: dist deb

dist: ## make a source archive in the build directory
	@rm -rf $(BUILD)/dist && mkdir -p $(BUILD)/dist/$(RELEASE)
	@cp -R $(DISTRIBUTED) $(BUILD)/dist/$(RELEASE)
	$(call say,TAR,$(ARCHIVE_FILE)) tar -czf $(ARCHIVE_FILE) -C $(BUILD)/dist \
		--exclude __pycache__ --owner 0 --group 0 $(RELEASE)

# The package is built from the archive's tree, by Debian's rules and with none of this make's.
deb: dist ## install missing packages, and make a Debian package in the build directory
	@scripts/packages install build deb
	cd $(BUILD)/dist/$(RELEASE) && \
		printf 'ospfscope (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' $(VERSION) $(VERSION) \
			"$$(sed -n 's/^Maintainer: //p' debian/control)" "$$(date -R)" > debian/changelog && \
		env -u MAKEFLAGS -u MAKELEVEL -u CFLAGS -u BUILD -u WERROR dpkg-buildpackage --build=binary --no-sign
	@mv $(BUILD)/dist/ospfscope_*.deb $(BUILD) && ls $(BUILD)/ospfscope_$(VERSION)_*.deb
