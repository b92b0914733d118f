/* The short cut for refreshes, against a database whose observer makes it take each LSA in full. */
#include "libparse/link/link.h"
#include "libspf/lsdb/lsdb.h"
#include "tests/support/frame_list.h"
#include "tests/support/unit.h"
#include "tests/support/wire.h"

enum { SEEDS = 40, PACKETS = 300, LSAS = 4, MOST_IN_A_PACKET = 4, ETHERNET = 1 };

struct trial {
    struct pool *pool;
    uint64_t seed;
    uint8_t version;
    int64_t time;
    uint32_t sequences[LSAS], metrics[LSAS];
    struct lsdb_observer observer;
    struct lsdb *quick, *plain;
};

static bool one_in(struct trial *trial, uint32_t count)
{
    return random_below(&trial->seed, count) == 0;
}

/* A summary or an external: mostly the next instance, and now and then any other. */
static struct wire_lsa random_lsa(struct trial *trial)
{
    static const uint16_t types[2][2] = {{3, 5}, {0x2003, 0x4005}};
    uint32_t n = (uint32_t)random_below(&trial->seed, LSAS);
    trial->sequences[n] += one_in(trial, 8) ? 0U - (uint32_t)random_below(&trial->seed, 3) : 1;
    trial->metrics[n] += one_in(trial, 8);
    struct wire_lsa lsa = {
        .header = {.id = n << 8,
                   .adv_router = 1,
                   .sequence = trial->sequences[n],
                   .type = types[trial->version - 2][n % 2],
                   .age = one_in(trial, 20) ? MAX_AGE : (uint16_t)random_below(&trial->seed, 30),
                   .options = one_in(trial, 30) ? OPTION_DC : 0,
                   .do_not_age = one_in(trial, 20)},
        .body = {.pool = trial->pool},
        .bad_checksum = one_in(trial, 15)};
    put_number(&lsa.body, 4, trial->version == 2 ? 0xFFFFFF00 : trial->metrics[n]);
    put_number(&lsa.body, 4, trial->version == 2 ? trial->metrics[n] : 0);
    if (trial->version == 2 && n % 2)
        put_number(&lsa.body, 8, 0);
    return lsa;
}

static void add_as_baseline(struct trial *trial, const struct wire_lsa *lsa)
{
    struct octets bytes = wire_lsa_bytes(trial->pool, trial->version, lsa);
    struct lsa_input input = {.version = trial->version,
                              .time = trial->time,
                              .source.kind = SOURCE_BASELINE,
                              .bytes = bytes.at,
                              .size = bytes.count};
    (void)lsdb_add_lsa(trial->quick, &input);
    (void)lsdb_add_lsa(trial->plain, &input);
}

static void add_random_packet(struct trial *trial, uint32_t number)
{
    struct wire_lsa lsas[MOST_IN_A_PACKET];
    struct wire_packet sent = {.version = trial->version,
                               .type = PACKET_UPDATE,
                               .router = 1,
                               .area = one_in(trial, 10),
                               .source = address_ipv4(1),
                               .lsas = lsas,
                               .lsa_count = random_below(&trial->seed, MOST_IN_A_PACKET + 1)};
    for (size_t i = 0; i < sent.lsa_count; i++)
        lsas[i] = random_lsa(trial);
    struct octets bytes = wire_frame(trial->pool, &sent);
    trial->time += ((int64_t)random_below(&trial->seed, 40) - 8) * SECOND;
    struct frame frame = {.ref.number = number,
                          .time = trial->time,
                          .link_type = ETHERNET,
                          .bytes = bytes.at,
                          .captured = bytes.count - one_in(trial, 20),
                          .length = bytes.count};
    struct datagram ip;
    struct ospf_packet packet;
    struct link_decoder *decoder = link_decoder_new(trial->pool, (struct reporter){0}, NULL);
    assert_int_equal(link_decode(decoder, &frame, &ip), SKIP_NONE);
    if (!packet_read(&frame, &ip, &packet))
        return;
    packet.lsa_count -= packet.lsa_count && one_in(trial, 20);
    lsdb_add(trial->quick, &packet);
    lsdb_add(trial->plain, &packet);
}

#define SAME(field) (a->field == b->field)

static bool same_copies(const struct lsa_copy *a, const struct lsa_copy *b)
{
    for (; a && b; a = a->next, b = b->next)
        if (!(SAME(header.sequence) && SAME(header.age) && SAME(header.do_not_age) &&
              SAME(header.checksum) && SAME(header.options) && SAME(header.length) &&
              SAME(first_seen) && SAME(last_seen) && SAME(birth) && SAME(earliest_birth) &&
              SAME(frame.number) && SAME(frame.kind) && SAME(baseline) &&
              !memcmp(a->bytes, b->bytes, a->header.length)))
            return false;
    return !a && !b;
}

static bool same_entries(const struct lsdb_entry *a, const struct lsdb_entry *b)
{
    return SAME(key.id) && SAME(key.area) && SAME(carriers) && same_copies(a->copies, b->copies);
}

static bool same_areas(const struct lsdb_area *a, const struct lsdb_area *b)
{
    return SAME(continuity.broken) && SAME(continuity.snapshot) && SAME(continuity.last_update);
}

static bool same_instances(const struct lsdb_instance *a, const struct lsdb_instance *b)
{
    bool same = SAME(lsas_seen) && SAME(lsas_rejected) && SAME(missed.count) &&
                SAME(changed_since_baseline) && SAME(entries.records.count);
    for (size_t i = 0; same && i < map_count(&a->entries); i++)
        same = same_entries(map_at(&a->entries, i), map_at(&b->entries, i));
    for (size_t i = 0; same && i < map_count(&a->areas); i++)
        same = same_areas(map_at(&a->areas, i), map_at(&b->areas, i));
    return same;
}

static void run_trial(unsigned seed)
{
    struct pool *pool = unit_pool();
    struct trial trial = {.pool = pool,
                          .seed = seed,
                          .version = (uint8_t)(2 + seed % 2),
                          .time = 100000 * SECOND,
                          .sequences = {INITIAL_SEQUENCE + 9, 0x7FFFFFF0, 0xFFFFFFF0, 5},
                          .quick = lsdb_new(pool, (struct reporter){0}),
                          .plain = lsdb_new(pool, (struct reporter){0})};
    lsdb_observe(trial.plain, &trial.observer);
    for (size_t i = 0; seed % 4 < 2 && i < LSAS; i++) {
        struct wire_lsa lsa = random_lsa(&trial);
        add_as_baseline(&trial, &lsa);
    }
    trial.sequences[seed % LSAS] += seed; /* changes that the capture did not see */
    for (uint32_t number = 1; number <= PACKETS; number++) {
        add_random_packet(&trial, number);
        if (trial.quick->instances.count &&
            !same_instances(trial.quick->instances.at[0], trial.plain->instances.at[0]))
            give_up("seed %u: the databases differ after packet %u", seed, number);
    }
    const struct lsdb_instance *instance = trial.quick->instances.at[0];
    assert_true(instance->lsas_rejected > 0 && instance->lsas_rejected < instance->lsas_seen / 4);
    pool_free(pool);
}

static void random_updates_give_the_same_database(void **state)
{
    (void)state;
    for (unsigned seed = 1; seed <= SEEDS; seed++)
        run_trial(seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_updates_give_the_same_database)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
