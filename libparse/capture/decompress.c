#include "libparse/capture/decompress.h"

#include <archive.h>
#include <errno.h>
#include <string.h>

#include "libparse/capture/gzip.h"
#include "libparse/capture/zstd_lz4.h"

enum { LONGEST_MAGIC = 4 };

static const struct method {
    const char *name;
    const char *magic;
    int (*enable)(struct archive *archive);
} methods[] = {
    {"bzip2", "BZh", archive_read_support_filter_bzip2},
    {"xz", "\xfd\x37\x7a\x58", archive_read_support_filter_xz},
    {"lz4", "\x02\x21\x4c\x18", archive_read_support_filter_lz4}, /* the legacy format */
};

struct decompressor {
    struct source source;
    struct source *packed;
    const struct method *method;
    struct archive *archive;
    uint8_t *piece;       /* of the packed bytes, lent to libarchive */
    const uint8_t *block; /* what is left of the bytes that libarchive lent us */
    size_t block_size;
    char error[256];
};

/* libarchive holds back the block that it was working on; the tool itself writes that out too. */
static void fail(struct decompressor *decompressor)
{
    bool ran_out = errno == ENOMEM;
    const char *name = decompressor->method->name;
    (void)snprintf(decompressor->error, sizeof decompressor->error,
                   "the %s data is %s (to recover a little more, pipe it in from '%s -dc FILE')",
                   name, decompressor->packed->ended ? "cut off or corrupt" : "corrupt", name);
    const char *cause = decompressor->packed->error;
    /* For bzip2, only the errno of malloc tells this from bad data. */
    if (archive_errno(decompressor->archive) == ENOMEM || ran_out)
        cause = source_no_memory;
    decompressor->source.error = cause ? cause : decompressor->error;
}

static la_ssize_t read_packed(struct archive *archive, void *context, const void **bytes)
{
    struct decompressor *decompressor = context;
    (void)archive;
    *bytes = decompressor->piece;
    size_t size =
        source_read(decompressor->packed, decompressor->piece, decompressor->packed->read_size);
    return decompressor->packed->error ? ARCHIVE_FATAL : (la_ssize_t)size;
}

static bool next_block(struct decompressor *decompressor)
{
    const void *block = NULL;
    la_int64_t offset = 0;
    errno = 0;
    int status =
        archive_read_data_block(decompressor->archive, &block, &decompressor->block_size, &offset);
    decompressor->block = block;
    if (status != ARCHIVE_OK && status != ARCHIVE_EOF)
        fail(decompressor);
    return status == ARCHIVE_OK;
}

static size_t fetch(struct source *source, uint8_t *into, size_t size)
{
    struct decompressor *decompressor = (struct decompressor *)source;
    if (!decompressor->block_size && !next_block(decompressor))
        return 0;
    if (size > decompressor->block_size)
        size = decompressor->block_size;
    memcpy(into, decompressor->block, size);
    decompressor->block += size;
    decompressor->block_size -= size;
    return size;
}

static void release(void *archive)
{
    archive_read_free(archive);
}

static void start(struct decompressor *decompressor)
{
    struct archive *archive = decompressor->archive;
    struct source *source = &decompressor->source;
    const char *name = decompressor->method->name;
    errno = 0;
    /* A warning means that libarchive would run an outside program. */
    if (decompressor->method->enable(archive) != ARCHIVE_OK) {
        source->error =
            errno == ENOMEM
                ? source_no_memory
                : pool_printf(
                      source->pool,
                      "this libarchive was built without %s; pipe the file in from '%s -dc FILE'",
                      name, name);
        return;
    }
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);
    struct archive_entry *entry = NULL;
    int status = archive_read_open(archive, decompressor, NULL, read_packed, NULL);
    if (status == ARCHIVE_OK)
        status = archive_read_next_header(archive, &entry);
    if (status == ARCHIVE_EOF)
        source->ended = true;
    else if (status != ARCHIVE_OK || archive_filter_code(archive, 0) == ARCHIVE_FILTER_NONE)
        fail(decompressor);
}

static const struct method *find_method(struct source *source)
{
    const uint8_t *bytes = source_peek(source, LONGEST_MAGIC);
    for (size_t row = 0; bytes && row < COUNT_OF(methods); row++)
        if (memcmp(bytes, methods[row].magic, strlen(methods[row].magic)) == 0)
            return &methods[row];
    return NULL;
}

struct source *source_decompressed(struct source *source, const char **method)
{
    if (gzip_follows(source)) {
        *method = "gzip";
        return source_gunzipped(source);
    }
    struct source *unpacked = source_from_zstd_or_lz4(source, method);
    if (unpacked)
        return unpacked;
    const struct method *found = find_method(source);
    if (!found)
        return source;
    *method = found->name;
    struct pool *pool = source->pool;
    struct decompressor *decompressor = POOL_NEW(pool, struct decompressor);
    decompressor->source = (struct source){.fetch = fetch,
                                           .pool = pool,
                                           .read_size = source->read_size,
                                           .repeatable = source->repeatable};
    decompressor->packed = source;
    decompressor->method = found;
    decompressor->piece = pool_resize(pool, NULL, source->read_size, 1);
    decompressor->archive = archive_read_new();
    if (!decompressor->archive)
        pool_refuse(pool, "out of memory");
    pool_on_free(pool, release, decompressor->archive);
    start(decompressor);
    return &decompressor->source;
}
