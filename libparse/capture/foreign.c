#include "libparse/capture/foreign.h"

#include <string.h>

#include "libparse/base/encoding.h"

enum { SAMPLE_SIZE = 4096, BYTES_IN_A_DUMP_LINE = 8 };
enum { STRAY_SHARE = 16 }; /* random bytes have more stray controls than one in so many */

#define UNPACK "unpack it, and give the captures in it as files"
#define MAGIC(text) text, sizeof(text) - 1

static const struct {
    size_t offset;
    const char *magic;
    size_t size;
    struct foreign_format format;
} signatures[] = {
    {0, MAGIC("snoop\0\0\0"), {"a snoop capture", EDITCAP}},
    {0, MAGIC("GMBU"), {"a Microsoft NetMon capture", EDITCAP}},
    {0, MAGIC("RTSS"), {"a Microsoft NetMon capture", EDITCAP}},
    {0, MAGIC("XCP\0"), {"a NetXRay or Windows Sniffer capture", EDITCAP}},
    {0, MAGIC("TRSNIFF data"), {"a DOS Sniffer capture", EDITCAP}},
    {0, MAGIC("ObserverPktBuffer"), {"a Viavi Observer capture", EDITCAP}},
    {0, MAGIC("\177ver"), {"an OmniPeek capture", EDITCAP}},
    {0, MAGIC("iptrace "), {"an AIX iptrace capture", EDITCAP}},
    {0, MAGIC("TR\0d\0"), {"an HP-UX nettl capture", EDITCAP}},
    {0, MAGIC("\x05VNF"), {"a Visual Networks capture", EDITCAP}},
    {0, MAGIC("\xaa\xaa\xaa\xaa"), {"an InfoVista 5View capture", EDITCAP}},
    {0,
     MAGIC("\n\r\r\r\n"),
     {"a pcapng file damaged by a transfer as text", "copy it again in binary mode"}},
    {0,
     MAGIC("\r\n\r\r"),
     {"a pcapng file damaged by a transfer as text", "copy it again in binary mode"}},
    {0, MAGIC("PK\3\4"), {"a zip archive", UNPACK}},
    {0, MAGIC("7z\xbc\xaf"), {"a 7-Zip archive", UNPACK}},
    {0, MAGIC("Rar!"), {"a RAR archive", UNPACK}},
    {0, MAGIC("MSCF"), {"a cabinet archive", UNPACK}},
    {257, MAGIC("ustar"), {"a tar archive", UNPACK}},
    {0,
     MAGIC("\xff\xfe"),
     {"UTF-16 text", "if PowerShell's > wrote it, write the capture with -w FILE instead"}},
};

static bool is_stray_control(uint8_t byte)
{
    return byte < ' ' && (!byte || !strchr("\t\n\f\r\b\033", byte));
}

static bool is_text(const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size; at++)
        if (is_stray_control(bytes[at]))
            return false;
    return true;
}

/* Whether some line has a run of words made of two, four or eight hex digits. */
static bool has_hex_dump(const char *text)
{
    size_t run = 0;
    while (*text && run < BYTES_IN_A_DUMP_LINE) {
        size_t word = strcspn(text, " \t\r\n|"), digits = strspn(text, "0123456789abcdefABCDEF");
        if (word == digits && (word == 2 || word == 4 || word == 8))
            run += word / 2;
        else if (word || *text == '\n')
            run = 0;
        text += word ? word : 1;
    }
    return run >= BYTES_IN_A_DUMP_LINE;
}

static struct foreign_format text_format(const uint8_t *bytes, size_t size)
{
    char text[SAMPLE_SIZE + 1] = "";
    memcpy(text, bytes, size);
    if (has_hex_dump(text))
        return (struct foreign_format){
            "a text dump of packets",
            "convert it with: text2pcap FILE out.pcapng (docs/captures.md has the details)"};
    return (struct foreign_format){
        "text",
        "save the packets with tcpdump -w FILE, or turn a hex dump into a capture with text2pcap"};
}

struct foreign_format foreign_format_of(struct source *source)
{
    size_t size = source_fill(source, SAMPLE_SIZE) ? SAMPLE_SIZE : source_buffered(source);
    if (!size)
        return (struct foreign_format){0};
    const uint8_t *bytes = source_peek(source, size);
    for (size_t row = 0; row < COUNT_OF(signatures); row++)
        if (signatures[row].offset + signatures[row].size <= size &&
            !memcmp(bytes + signatures[row].offset, signatures[row].magic, signatures[row].size))
            return signatures[row].format;
    return is_text(bytes, size) ? text_format(bytes, size) : (struct foreign_format){0};
}

bool foreign_may_be_printout(struct source *source)
{
    size_t size = source_fill(source, SAMPLE_SIZE) ? SAMPLE_SIZE : source_buffered(source);
    if (!size)
        return !source->error;
    const uint8_t *bytes = source_peek(source, size);
    size_t zeros = 0, controls = 0;
    for (size_t at = 0; at < size; at++) {
        zeros += !bytes[at];
        controls += is_stray_control(bytes[at]);
    }
    if (encoding_of(bytes, size) != ENCODING_UTF_8)
        return zeros <= size / 2 + size / STRAY_SHARE && controls <= zeros + size / STRAY_SHARE;
    return controls <= size / STRAY_SHARE;
}
