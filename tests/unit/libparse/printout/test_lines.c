/* Text as terminals, pagers, loggers and mail programs save it. */
#include <stdio.h>
#include <string.h>

#include "libparse/printout/lines.h"
#include "tests/support/unit.h"

struct example {
    const char *saved, *lines;
};

/* Each line is written as NUMBER:TEXT| or, for a prompt, NUMBER:(HOST)COMMAND|. */
static void expect_lines(const char *saved, size_t size, const char *expected)
{
    struct pool *pool = unit_pool();
    struct line_reader *reader = lines_of_bytes(pool, saved, size);
    const char *all = "";
    for (const struct printed_line *line; (line = lines_next(reader));) {
        assert_int_equal(line->size, strlen(line->text));
        all = line->host
                  ? pool_printf(pool, "%s%u:(%s)%s|", all, line->number, line->host, line->command)
                  : pool_printf(pool, "%s%u:%s|", all, line->number, line->text);
    }
    assert_string_equal(all, expected);
    pool_free(pool);
}

static void expect_examples(const struct example *examples, size_t count)
{
    for (size_t row = 0; row < count; row++)
        expect_lines(examples[row].saved, strlen(examples[row].saved), examples[row].lines);
}

static void expect_before_a_line(const char *const *texts, size_t count)
{
    for (size_t row = 0; row < count; row++) {
        char saved[256];
        int size = snprintf(saved, sizeof saved, "\n%s  LS age: 7\n", texts[row]);
        expect_lines(saved, (size_t)size, "2:LS age: 7|");
    }
}

static void line_ends_and_encodings(void **state)
{
    static const struct example examples[] = {
        {"", ""},
        {"a\r\nb \r\r\n\nc", "1:a|2:b|4:c|"},
        {"a\rb\r\rc\r", "1:a|2:b|4:c|"},
        {"\xEF\xBB\xBFx\xC2\xA0y\xA0z\xE2\x80\xAF\n\xE9\x1A", "1:x y z|2:\xC3\xA9|"},
        {"\033]0;title\a\033[1;32mx\033[0m\033(B\033[2Cy\033[K\x7F\xC2\x9B\n", "1:x  y|"},
    };
    (void)state;
    expect_examples(examples, COUNT_OF(examples));
    expect_lines("\xFF\xFEx\0\r\0\n\0y\0", 10, "1:x|2:y|");
    expect_lines("\0x\0\n\0y", 6, "1:x|2:y|");
    expect_lines("one\r\0\ntwo\n", 10, "1:one|2:two|");
}

static void pagers(void **state)
{
    static const char *const marks[] = {
        " --More-- \b\b\b\b\b\b\b\b\b        \b\b\b\b\b\b\b\b\b",
        " --More-- ",
        " --More-- ^H^H^H   ^H^H^H",
        "\033[7m--More--\033[m\r\033[K",
        "--More--(45%)",
        "---(more 45%)---\r          \r",
        "---(more)---",
        "  ---- More ----\033[42D          \033[42D",
        "  ---- More ----[42D          [42D",
        "<--- More --->\r   \r",
        "Press any key to continue (Q to quit)\r    \r",
        "-- [Q quit|D dump|down]\r",
        ":\033[K\r\033[K",
    };
    (void)state;
    expect_before_a_line(marks, COUNT_OF(marks));
}

static void time_stamps_and_quotes(void **state)
{
    static const char *const prefixes[] = {
        "> ",
        ">> > ",
        "[2024-03-01 10:11:12.123] ",
        "2024-03-01T10:11:12+01:00 ",
        "10:11:12.123: ",
        "[Fri Mar 01 10:11:12.123 2024] ",
        "Mar  1 10:11:12 ",
        "3/1/2024 9:11:12 AM ",
        "[10:11:12]",
        "> 1709287872.123456 ",
    };
    static const struct example examples[] = {
        {"Fri Mar  1 10:11:12.123 UTC\n", "1:Fri Mar  1 10:11:12.123 UTC|"},
        {"10:11:12 a\n10:11:12\n10:11:12 Fri Mar  1 10:11:12 UTC\n",
         "1:a|3:Fri Mar  1 10:11:12 UTC|"},
        {"[110/20] via 10.0.0.1, 00:01:02\n", "1:[110/20] via 10.0.0.1, 00:01:02|"},
    };
    (void)state;
    expect_before_a_line(prefixes, COUNT_OF(prefixes));
    expect_examples(examples, COUNT_OF(examples));
}

static void log_messages(void **state)
{
    static const struct example examples[] = {
        {"a\n*Mar  1 00:01:02.123: %OSPF-5-ADJCHG: Process 1\nb\n", "1:a|3:b|"},
        {"000012: %SYS-5-CONFIG_I: Configured\nb\n", "2:b|"},
        {"RP/0/RP0/CPU0:Mar  1 00:01:02.123 UTC: ospf[1]: %ROUTING-OSPF-5-ADJCHG : up\nb\n",
         "2:b|"},
        {"2024 Mar  1 00:01:02 nx1 %OSPF-5-ADJCHANGE: up\nb\n", "2:b|"},
        {"Mar  1 00:01:02 sw1 Ospf: %OSPF-4-ADJACENCY: up\nb\n", "2:b|"},
        {"Mar  1 2024 00:01:02-08:00 R1 %%01OSPF/4/NBR_CHANGE_E(l)[0]:up\nb\n", "2:b|"},
        {"Mar  1 00:01:02  mx1 rpd[1234]: RPD_OSPF_NBRUP: up\nb\n", "2:b|"},
        {"Mar  1 00:01:02  r1 CRON[812]: run\nb\n", "2:b|"},
        {"Mar  1 00:01:02  r1 systemd[1]: Started\nb\n", "2:b|"},
        {"[2024-03-01 00:01:02] EAG[0]: 5\n", "1:EAG[0]: 5|"},
        {"Link ID: 10.0.*Mar  1 00:01:02.123: %LINK-3-UPDOWN: down\n0.1\nb\n",
         "1:Link ID: 10.0.0.1|3:b|"},
        {"R1#*Mar  1 00:01:02.123: %LINK-3-UPDOWN: down\nb\n", "1:(R1)|2:b|"},
        {"via 10.0.0.1%default, 50%\n", "1:via 10.0.0.1%default, 50%|"},
    };
    (void)state;
    expect_examples(examples, COUNT_OF(examples));
}

static void prompts(void **state)
{
    static const struct example examples[] = {
        {"R1#show x\b\bn ", "1:(R1)shown|"},
        {"r1.example>show", "1:(r1.example)show|"},
        {"R1(config-router)#do show", "1:(R1)do show|"},
        {"RP/0/RSP0/CPU0:pe-1#show", "1:(pe-1)show|"},
        {"*A:pe1>config>router# show", "1:(pe1)show|"},
        {"A:admin@pe1# show", "1:(pe1)show|"},
        {"lab@mx1> show", "1:(mx1)show|"},
        {"<R2>display", "1:(R2)display|"},
        {"[~R2-ospf-1]display", "1:(R2)display|"},
        {"[admin@Tik 1] /routing> lsa print", "1:(Tik 1)lsa print|"},
        {"FGT1 (root) # get", "1:(FGT1)get|"},
        {"vyos@r1:~$ show", "1:(r1)show|"},
        {"[root@r1 ~]# birdc show", "1:(r1)birdc show|"},
        {"me@laptop:~$ ssh r1 show", "1:()ssh r1 show|"},
        {"bird> show", "1:()show|"},
        {"$ ospfctl show", "1:()ospfctl show|"},
    };
    static const char *const others[] = {
        "seq#      : 80000001",  "Seq# 0x80000001", "O>* 10.0.0.0/8",
        "O>q 10.0.0.0/8",        "-> Metric: 1",    "*> 10.0.0.0/8",
        "#   DST-ADDRESS",       "[edit]",          "Link # 1",
        "10.0.0.0/8 *[OSPF/10]",
    };
    (void)state;
    expect_examples(examples, COUNT_OF(examples));
    for (size_t row = 0; row < COUNT_OF(others); row++) {
        char expected[64];
        (void)snprintf(expected, sizeof expected, "1:%s|", others[row]);
        expect_lines(others[row], strlen(others[row]), expected);
    }
}

static void indents_and_long_lines(void **state)
{
    (void)state;
    struct pool *pool = unit_pool();
    const char *saved = pool_printf(pool, "> \t  a\n{%*s}\nb\n", LINE_LIMIT, "");
    struct line_reader *reader = lines_of_bytes(pool, saved, strlen(saved));
    assert_int_equal(lines_next(reader)->indent, 10);
    assert_int_equal(lines_next(reader)->size, LINE_LIMIT);
    const struct printed_line *rest = lines_next(reader);
    assert_true(rest->continues);
    assert_string_equal(rest->text, " }");
    assert_int_equal(lines_next(reader)->number, 3);
    pool_free(pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_ends_and_encodings),
        cmocka_unit_test(pagers),
        cmocka_unit_test(time_stamps_and_quotes),
        cmocka_unit_test(log_messages),
        cmocka_unit_test(prompts),
        cmocka_unit_test(indents_and_long_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
