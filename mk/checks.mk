.PHONY: checks-doc

checks-doc: $(PROGRAM) ## bring docs/checks.md into step with the tables of checks
	@python3 scripts/checks_doc.py $(PROGRAM) docs/checks.md > $(BUILD)/checks.md
	@cp $(BUILD)/checks.md docs/checks.md
