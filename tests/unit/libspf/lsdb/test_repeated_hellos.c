/* The shortcut for a Hello that repeats its list, against the review of every neighbor. */
#include "libspf/lsdb/tracker.h"
#include "tests/support/hellos.h"

enum { ROUTERS = 4, ROUNDS = 40, SEEDS = 80 };

static const char *const names[ROUTERS] = {"A", "B", "C", "D"};

/* What the Hellos that were sent say of one ordered pair. */
struct expected_listings {
    uint64_t count;
    int first, last;
    bool listed;
};

struct trial {
    uint64_t random;
    struct expected_listings pairs[ROUTERS][ROUTERS];
    bool deaf[ROUTERS][ROUTERS];
    int last_hello[ROUTERS];
};

static bool one_in(struct trial *trial, unsigned count)
{
    return random_below(&trial->random, count) == 0;
}

static void send_hello(struct net *net, struct trial *trial, size_t from, int time)
{
    struct wire_packet hello =
        net_packet_to(net, time, PACKET_HELLO, names[from], names[(from + 1) % ROUTERS]);
    bool was_dead = time - trial->last_hello[from] > 40;
    uint32_t heard[ROUTERS];
    hello.neighbors = heard;
    hello.neighbor_count = 0;
    trial->last_hello[from] = time;
    for (size_t to = 0; to < ROUTERS; to++) {
        struct expected_listings *pair = &trial->pairs[from][to];
        trial->deaf[from][to] ^= one_in(trial, trial->deaf[from][to] ? 5 : 25);
        bool lists = to != from && !trial->deaf[from][to];
        if (lists && (!pair->listed || was_dead))
            *pair = (struct expected_listings){.first = time};
        pair->listed = lists;
        if (!lists)
            continue;
        pair->count++;
        pair->last = time;
        heard[hello.neighbor_count++] = net_id(net, names[to]);
    }
    frame_list_add(&net->frames, &hello);
}

static void send_rounds(struct net *net, struct trial *trial)
{
    bool mute[ROUTERS] = {0};
    for (int time = 0; time < 10 * ROUNDS; time += 10) {
        for (size_t from = 0; from < ROUTERS; from++) {
            mute[from] ^= one_in(trial, mute[from] ? 5 : 30);
            if (!mute[from])
                send_hello(net, trial, from, time + (int)from);
        }
        if (one_in(trial, 15))
            net_exchange(net, time + 5, "A", one_in(trial, 2) ? "B" : "C");
    }
}

struct log {
    struct neighbor_listener listener;
    struct pool *pool;
    const char *text;
};

static void log_event(struct neighbor_listener *listener, const struct neighbor_event *event)
{
    struct log *log = (struct log *)listener;
    log->text = pool_printf(log->pool, "%s%d %x %x %u %u %d at %lld\n", log->text, event->kind,
                            event->interface->router, event->neighbor ? event->neighbor->router : 0,
                            event->before, event->after, event->initial, (long long)event->at.time);
}

struct forgetter {
    struct lsdb_observer observer;
    const struct neighbors *neighbors;
    size_t shortcuts;
};

static void forget_lists(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                         const struct ospf_packet *packet)
{
    (void)instance;
    (void)packet;
    struct forgetter *forgetter = (struct forgetter *)observer;
    for (size_t i = 0; i < forgetter->neighbors->interfaces.count; i++) {
        struct interface_track *track = forgetter->neighbors->interfaces.at[i]->track;
        forgetter->shortcuts += track->repeat.valid;
        track->repeat.valid = false;
    }
}

static void check_listings(const struct net *net, const struct trial *trial,
                           const struct ospf_interface *interface)
{
    for (size_t i = 0; i < interface->neighbors.count; i++) {
        const struct ospf_neighbor *neighbor = interface->neighbors.at[i];
        const struct expected_listings *expected =
            &trial->pairs[*net_name(net, interface->router) - 'A']
                         [*net_name(net, neighbor->router) - 'A'];
        assert_int_equal(neighbor->history->listings->count, expected->count);
        if (!expected->count)
            continue;
        assert_int_equal(neighbor->history->listings->first.time, AT(expected->first));
        assert_int_equal(neighbor->history->listings->last.time, AT(expected->last));
    }
}

static const char *events(const struct net *net, const struct trial *trial, bool plain)
{
    struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
    struct neighbors *neighbors = neighbors_new(net->pool);
    struct log log = {{log_event}, net->pool, ""};
    struct forgetter forgetter = {{.packet = forget_lists}, neighbors, 0};
    neighbors->listener = &log.listener;
    lsdb_observe(db, &neighbors->observer);
    if (plain)
        lsdb_observe(db, &forgetter.observer);
    frame_list_load(&net->frames, db);
    assert_true(!plain || forgetter.shortcuts > 0);
    for (size_t i = 0; i < neighbors->interfaces.count; i++)
        check_listings(net, trial, neighbors->interfaces.at[i]);
    return log.text;
}

static void random_lans_give_the_same_events(void **state)
{
    struct net *net = net_describe(state, "lan 10.0.0.0/24 A B C D");
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        struct trial trial = {.random = seed};
        net->frames.count = 0;
        send_rounds(net, &trial);
        assert_string_equal(events(net, &trial, false), events(net, &trial, true));
    }
}

enum { STRANGERS = 300, FIRST_STRANGER = 0x20000000, LONG_ROUNDS = 12 };

/* Lists that grow, shrink and change their order, against an array of what each Hello had. */
static void long_lists_keep_one_record_for_each_router(void **state)
{
    struct net *net = net_describe(state, "lan 10.0.0.0/24 A B");
    for (uint64_t seed = 1; seed <= 10; seed++) {
        uint64_t random = seed, listings[STRANGERS] = {0};
        bool known[STRANGERS] = {0};
        size_t known_count = 0, count = 0;
        net->frames.count = 0;
        for (size_t round = 1; round <= LONG_ROUNDS; round++) {
            struct wire_packet hello = net_packet_to(net, (double)round, PACKET_HELLO, "A", "B");
            uint32_t heard[STRANGERS];
            size_t range = STRANGERS * round / LONG_ROUNDS, start = random_below(&random, range);
            count = 0;
            for (size_t i = 0; i < range; i++) {
                size_t router = (start + i) % range;
                listings[router] = random_below(&random, 9) ? listings[router] + 1 : 0;
                if (!listings[router])
                    continue;
                heard[count++] = FIRST_STRANGER + (uint32_t)router;
                known_count += !known[router];
                known[router] = true;
            }
            hello.neighbors = heard;
            hello.neighbor_count = count;
            frame_list_add(&net->frames, &hello);
        }
        struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
        struct neighbors *neighbors = neighbors_new(net->pool);
        lsdb_observe(db, &neighbors->observer);
        frame_list_load(&net->frames, db);
        const struct ospf_interface *interface = neighbors->interfaces.at[0];
        assert_int_equal(interface->neighbors.count, known_count);
        assert_int_equal(interface->listed.count, count);
        for (size_t i = 0; i < count; i++) {
            const struct ospf_neighbor *neighbor = interface->listed.at[i];
            assert_true(neighbor->listed);
            assert_int_equal(neighbor->history->listings->count,
                             listings[neighbor->router - FIRST_STRANGER]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {IN_V2_AND_V3(random_lans_give_the_same_events),
                                       IN_V2_AND_V3(long_lists_keep_one_record_for_each_router)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
