VERSION = 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
PACKAGES = libpcap jansson
ALL_CFLAGS = -std=c11 -D_DEFAULT_SOURCE -DOSPFSCOPE_VERSION='"$(VERSION)"' -I. $(WARNINGS) \
	$(shell pkg-config --cflags $(PACKAGES)) $(CPPFLAGS) $(CFLAGS)
LDLIBS = $(shell pkg-config --libs $(PACKAGES))

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $1/*.c $1/*/*.c $1/*/*/*.c))
LIBRARIES = $(BUILD)/libospfspf.a $(BUILD)/libospfparse.a
TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))

all: $(BUILD)/ospfscope

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libospfparse.a: $(call objects,libparse)
$(BUILD)/libospfspf.a: $(call objects,libspf)
$(BUILD)/libsupport.a: $(call objects,tests/support)
$(BUILD)/%.a:
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/ospfscope: $(call objects,cli) $(LIBRARIES)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(BUILD)/tests/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libsupport.a $(LIBRARIES)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -lcmocka -o $@

.SECONDARY:
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
