#include "cli/input/keys_file.h"

#include "cli/input/text_file.h"
#include "cli/message.h"
#include "cli/options/options.h"

enum { MOST_KEYS = 4096 };

static const char *const *const algorithm_words[KEY_ALGORITHMS] = {
    [KEY_ANY] = CHOICES("any"),
    [KEY_SIMPLE] = CHOICES("simple", "plain", "text", "cleartext", "password"),
    [KEY_MD5] = CHOICES("md5", "keyedmd5", "hmacmd5"),
    [KEY_SHA1] = CHOICES("hmacsha1", "sha1", "keyedsha1"),
    [KEY_SHA256] = CHOICES("hmacsha256", "sha256", "keyedsha256"),
    [KEY_SHA384] = CHOICES("hmacsha384", "sha384", "keyedsha384"),
    [KEY_SHA512] = CHOICES("hmacsha512", "sha512", "keyedsha512"),
    [KEY_UNKNOWN] = CHOICES("hmacsha224", "sha224", "hmacsha112", "hmacsha196", "hmacsm3", "sm3",
                            "aes128cmac", "aes128cmac96", "aes256cmac", "cmacaes128"),
};

static const char *const *const key_headings =
    CHOICES("key", "password", "secret", "keystring", "authkey", "authenticationkey");
static const char *const *const qualifier_headings =
    CHOICES("id", "keyid", "said", "algorithm", "type", "auth", "authtype", "authentication",
            "prefix", "subnet", "network");

struct keys_file {
    struct pool *pool;
    const char *path;
    struct keyring *ring;
    size_t count;
    char separator; /* the header's, or 0 if there is none */
    struct text_cells header;
    size_t key_column;
};

/* A column of numbers with gaps in it is often exported as 7.0. */
static bool parse_key_id(const char *cell, uint32_t *id)
{
    char *end = NULL;
    unsigned long long number = strtoull(cell, &end, 10);
    if (*cell < '0' || *cell > '9' || number > UINT32_MAX || (*end && strcmp(end, ".0") != 0))
        return false;
    *id = (uint32_t)number;
    return true;
}

/* False unless the cell is empty, or says something new about which packets the key is for. */
static bool qualify(struct auth_key *key, const char *cell)
{
    if (!*cell || strcmp(cell, "-") == 0)
        return true;
    if (!key->has_id && parse_key_id(cell, &key->id)) {
        key->has_id = true;
        return true;
    }
    for (enum key_algorithm algorithm = 0; !key->algorithm && algorithm < KEY_ALGORITHMS;
         algorithm++) {
        if (text_is_one_of(cell, algorithm_words[algorithm])) {
            key->algorithm = algorithm;
            return true;
        }
    }
    return !key->senders.address.family && prefix_parse(cell, &key->senders);
}

static void add_key(struct keys_file *file, struct auth_key key, const char *text)
{
    if (++file->count > MOST_KEYS)
        die("%s: more than %d keys", file->path, MOST_KEYS);
    key.bytes = (const uint8_t *)text;
    key.size = strlen(text);
    keyring_add(file->ring, &key);
    /* It may be meant either way, and the packets will tell. */
    if (strncmp(text, "0x", 2) != 0 || key.size % 2 ||
        text[2 + strspn(text + 2, "0123456789abcdefABCDEF")])
        return;
    key.size = key.size / 2 - 1;
    uint8_t *bytes = pool_alloc(file->pool, key.size + 1, 1);
    for (size_t i = 0; i < key.size; i++)
        bytes[i] = (uint8_t)strtoul((char[]){text[2 * i + 2], text[2 * i + 3], '\0'}, NULL, 16);
    key.bytes = bytes;
    keyring_add(file->ring, &key);
}

static bool take_header(struct keys_file *file, const char *line)
{
    for (const char *separator = TEXT_SEPARATORS; *separator; separator++) {
        struct text_cells cells = text_cells(file->pool, line, *separator);
        size_t keys = 0, qualifiers = 0;
        for (size_t i = 0; i < cells.count; i++) {
            qualifiers += text_is_one_of(cells.at[i], qualifier_headings);
            if (text_is_one_of(cells.at[i], key_headings) && !keys++)
                file->key_column = i;
        }
        if (keys == 1 && qualifiers) {
            file->separator = *separator;
            file->header = cells;
            return true;
        }
    }
    return false;
}

static bool take_headed_row(struct keys_file *file, const char *line)
{
    struct text_cells cells = text_cells(file->pool, line, file->separator);
    struct auth_key key = {0};
    if (cells.count <= file->key_column || cells.count > file->header.count ||
        !*cells.at[file->key_column])
        return false;
    for (size_t i = 0; i < cells.count; i++)
        if (text_is_one_of(file->header.at[i], qualifier_headings) && !qualify(&key, cells.at[i]))
            return false;
    add_key(file, key, cells.at[file->key_column]);
    return true;
}

/* The last cell is the key. A key on its own may hold any separator but a blank. */
static bool take_row(struct keys_file *file, const char *line)
{
    for (const char *separator = TEXT_SEPARATORS; *separator; separator++) {
        struct text_cells cells = text_cells(file->pool, line, *separator);
        struct auth_key key = {0};
        size_t known = 0;
        while (known + 1 < cells.count && qualify(&key, cells.at[known]))
            known++;
        if (known + 1 == cells.count && (known || *separator == ' ')) {
            add_key(file, key, cells.at[known]);
            return true;
        }
    }
    return false;
}

/* Words that begin as no row does. */
static bool is_title(struct pool *pool, const char *line)
{
    const char *word = pool_printf(pool, "%.*s", (int)strcspn(line, TEXT_SEPARATORS), line);
    return !qualify(&(struct auth_key){0}, word);
}

struct keyring *keys_file_read(struct pool *pool, const char *path)
{
    struct keys_file file = {.pool = pool_new(pool), .path = path, .ring = keyring_new(pool)};
    struct text_lines lines = text_file_read(file.pool, path);
    size_t first = 0;
    for (size_t i = 0; i < lines.count && i < MOST_KEYS && !first; i++)
        if (take_header(&file, lines.at[i].text))
            first = i + 1;
    for (size_t i = first; i < lines.count; i++) {
        const struct text_line *line = &lines.at[i];
        if ((file.separator ? take_headed_row : take_row)(&file, line->text))
            continue;
        if (i > 0 || lines.count == 1 || !is_title(file.pool, line->text))
            die("%s: line %zu: expected %s, with quotes around a key that has spaces or "
                "separators; an algorithm is simple, md5, or sha-1, -256, -384 or -512",
                path, line->number,
                file.separator ? "the header's columns" : "[PREFIX] [ALGORITHM] [KEY-ID] KEY");
        say_note("%s: line %zu is assumed to be a title; if it is a key, quote it", path,
                 line->number);
    }
    if (!file.count)
        die("%s: no keys in it; a line is [PREFIX] [ALGORITHM] [KEY-ID] KEY", path);
    pool_free(file.pool);
    return file.ring;
}
