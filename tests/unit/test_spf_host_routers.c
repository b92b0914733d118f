/* RFC 8770: the H bit. */
#include "tests/support/expect.h"

enum { HOST_ROUTER_SUPPORT = 1 << (31 - 7), STUB_ROUTER_SUPPORT = 1 << (31 - 2) };
enum { AREA_OPAQUE = 10, AS_OPAQUE = 11 };

/* RFC 7770 2.1 and 2.4. */
static void announce(struct net *net, const char *router, uint16_t type, uint32_t capabilities)
{
    struct wire_lsa lsa = net_lsa(net, ROLE_ROUTER, router);
    lsa.role = ROLE_INFORMATION;
    lsa.header.type = type;
    lsa.header.id = 0x04000000;
    lsa.body = (struct octets){.pool = net->pool};
    put_number(&lsa.body, 4, 0x00010004);
    put_number(&lsa.body, 4, capabilities);
    net_send(net, 1, PACKET_UPDATE, lsa);
}

/* All but D announce support. */
static struct net *square(void **state)
{
    struct net *net = net_up(state, "p2p A B 1; p2p B C 1; p2p A D 5; p2p D C 5; router B +H;"
                                    "stub B 10.2.0.0/24 1; stub C 10.3.0.0/24 1");
    announce(net, "A", AREA_OPAQUE, HOST_ROUTER_SUPPORT);
    announce(net, "B", AREA_OPAQUE, HOST_ROUTER_SUPPORT);
    announce(net, "C", AREA_OPAQUE, HOST_ROUTER_SUPPORT);
    return net;
}

static void a_host_router_is_reached_but_not_crossed(void **state)
{
    struct net *net = square(state);
    announce(net, "D", AREA_OPAQUE, HOST_ROUTER_SUPPORT);
    expect_route(net, "A", "10.3.0.0/24", "intra 11 via D");
    expect_route(net, "A", "10.2.0.0/24", "intra 2 via B");
    expect_route(net, "B", "10.3.0.0/24", "intra 2 via C");
}

static void one_router_without_support_voids_the_bit(void **state)
{
    struct net *net = square(state);
    expect_route(net, "A", "10.3.0.0/24", "intra 3 via B");
    announce(net, "D", AREA_OPAQUE, STUB_ROUTER_SUPPORT);
    announce(net, "D", AS_OPAQUE, HOST_ROUTER_SUPPORT);
    expect_route(net, "A", "10.3.0.0/24", "intra 3 via B");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2(a_host_router_is_reached_but_not_crossed),
        IN_V2(one_router_without_support_voids_the_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
