"""Legal captures of awkward shapes. Each is a function from a size to frames of raw IP."""

from awkward_wire import (BORDER, BOUNDARY, DOCUMENTATION, HOST, LAN, LAN_MASK, LINK_LOCAL, POINT_TO_POINT, STUB,
                          TRANSIT, VIRTUAL, description, external_lsa, hello, link, link_lsa_v3, lsa, mask,
                          network_lsa, packet, prefix_lsa_v3, rid, router_lsa, router_lsa_v3, summary_lsa, to,
                          updates, wire)
from questions import Subjects

FAR = 0x64400000
V2 = Subjects("11.0.0.1", "11.0.0.2", "100.64.0.0", "10.0.0.1")
V3 = Subjects("11.0.0.1", "11.0.0.2", "2001:db8::", "2001:db8::1")
SHAPES = {}  # name: the function, a size that takes some milliseconds, and what to ask about


def shape(size, subjects=V2):
    def register(function):
        SHAPES[function.__name__] = function, size, subjects
        return function
    return register


def pair(flags=0, **how):
    return [router_lsa(0, [to(1)], flags, **how), router_lsa(1, [to(0), link(STUB, FAR, HOST)], flags, **how)]


def tree(n, flags=0, fan=8):
    """Few hops across, and few links at each router."""
    return [router_lsa(i, [to(j) for j in [(i - 1) // fan, *range(fan * i + 1, fan * i + fan + 1)] if 0 <= j < n],
                       flags) for i in range(n)]


def pair_v3():
    return [router_lsa_v3(i, [(POINT_TO_POINT, 1, 1, 1 - i)], flags=BOUNDARY) for i in (0, 1)]


@shape(1000)
def one_lan(n):
    lsas = [router_lsa(i, [link(TRANSIT, LAN + 1, LAN + 1 + i)]) for i in range(n)]
    hellos = [hello(i, LAN + 1 + i, [0] if i else range(1, n), dr=LAN + 1) for i in range(n)]
    return hellos + updates([*lsas, network_lsa(LAN + 1, LAN_MASK, range(n))])


@shape(1000, V3)
def one_lan_v3(n):
    lsas = [one for i in range(n) for one in (router_lsa_v3(i, [(TRANSIT, 1, 1, 0)]), link_lsa_v3(i, 1),
                                              prefix_lsa_v3(i, 0, DOCUMENTATION + i))]
    lsas.append(lsa(0x2002, 1, 0, b"\0\0\0\x13" + b"".join(rid(i).to_bytes(4, "big") for i in range(n))))
    hellos = [hello(i, LINK_LOCAL + (1 << 32) + 1 + i, [0] if i else range(1, n), dr=rid(0)) for i in range(n)]
    return hellos + updates(lsas, source=LINK_LOCAL + 1)


@shape(650)
def parallel_links(n):
    ends = [[LAN + 4 * k + 1 + i for k in range(n)] for i in (0, 1)]
    hellos = [hello(i, end, [1 - i], mask(30)) for i in (0, 1) for end in ends[i]]
    return hellos + updates(router_lsa(i, [one for end in ends[i] for one in (
        to(1 - i, end), link(STUB, end & ~3, mask(30)))]) for i in (0, 1))


@shape(1000, V3)
def parallel_links_v3(n):
    numbers = range(1, n + 1)
    lsas = [one for i in (0, 1) for k in numbers
            for one in (router_lsa_v3(i, [(POINT_TO_POINT, k, k, 1 - i)], k), link_lsa_v3(i, k))]
    hellos = [hello(i, LINK_LOCAL + (k << 32) + 1 + i, [1 - i], interface=k) for k in numbers for i in (0, 1)]
    return hellos + updates([*lsas, prefix_lsa_v3(1, 0, DOCUMENTATION)], source=LINK_LOCAL + 1)


@shape(1000)
def hub_and_spokes(n):
    """Point-to-multipoint."""
    spokes = [router_lsa(i, [to(0, LAN + 1 + i), link(STUB, LAN + 1 + i, HOST, 0)]) for i in range(1, n)]
    hellos = [hello(i, LAN + 1 + i, [0] if i else range(1, n)) for i in range(n)]
    return hellos + updates([router_lsa(0, [to(i, LAN + 1) for i in range(1, n)]), *spokes])


@shape(8000)
def senders_on_one_subnet(n):
    return [hello(i, LAN + 1 + i) for i in range(n)] + updates(pair())


@shape(8000)
def senders_that_disagree(n):
    return [hello(i, LAN + 1 + i, interval=1 + i % 9999, time=time) for time in (0, 50) for i in range(n)]


@shape(8000)
def senders_on_distinct_subnets(n):
    return [hello(i, LAN + 1 + 4 * i, netmask=mask(30)) for i in range(n)] + updates(pair())


@shape(8000)
def senders_with_one_id(n):
    return [hello(0, LAN + 1 + i, [1], time=time) for time in (0, 10) for i in range(n)] + updates(pair())


@shape(8000)
def senders_with_one_address(n):
    return [hello(i, LAN + 1, [0], time=time) for time in (0, 10) for i in range(n)] + updates(pair())


@shape(8000, V3)
def senders_v3(n):
    return [hello(i, LINK_LOCAL + 1 + i, [i ^ 1] if i % 4 < 2 else [], interval=1 + i % 7, time=time)
            for time in (0, 50) for i in range(n)]


@shape(3000)
def exchanges(n):
    """All with router 0, and none finishes."""
    return [frame for i in range(1, n) for frame in (
        hello(i, LAN + 1 + i, [0]), description(i, LAN + 1 + i, LAN + 1, 7, i),
        description(0, LAN + 1, LAN + 1 + i, 2, i, [external_lsa(i, FAR + i)]))] + updates(pair())


@shape(2000)
def one_prefix_from_all(n):
    lsas = [one for i in range(n) for one in (external_lsa(i, FAR), summary_lsa(i, FAR, 24))]
    return updates(tree(n, BORDER | BOUNDARY) + lsas)


@shape(2000)
def one_stub_on_all(n):
    return updates(router_lsa(i, [to(j, LAN + 1) for j in ((i - 1) // 2, 2 * i + 1, 2 * i + 2) if 0 <= j < n]
                              + [link(STUB, FAR, mask(24))]) for i in range(n))


@shape(4000)
def forwarding_addresses(n):
    summaries = [summary_lsa(1, LAN + 4 * i, 30) for i in range(n)]
    return updates(pair(BORDER | BOUNDARY) + summaries + [external_lsa(1, FAR + i, forward=LAN + 4 * i + 1)
                                                          for i in range(n)])


@shape(1000)
def areas_of_one_router(n):
    frames = updates(pair(BORDER) + [summary_lsa(0, rid(i)) for i in range(2, n)])
    for i in range(2, n):
        frames += updates([router_lsa(0, [to(i)], BORDER), router_lsa(i, [to(0)]), summary_lsa(0, 0, 0)], area=i)
    return frames


@shape(500)
def areas_with_own_borders(n):
    """Each is an NSSA with a translated route."""
    frames = updates(tree(n, BORDER | BOUNDARY) + [external_lsa(i, FAR + i, forward=rid(n + i)) for i in range(n)]
                     + [summary_lsa(i, rid(n + i)) for i in range(n)])
    for i in range(n):
        frames += updates([router_lsa(i, [to(n + i)], BORDER | BOUNDARY), router_lsa(n + i, [to(i)], BOUNDARY),
                           external_lsa(n + i, FAR + i, forward=rid(n + i), kind=0x0807)], i, area=i + 1)
    return frames


@shape(250)
def virtual_links(n):
    """A chain of them, each across an area of its own."""
    frames = updates(router_lsa(i, [link(VIRTUAL, rid(j), LAN + i) for j in (i - 1, i + 1) if 0 <= j < n], BORDER)
                     for i in range(n))
    for i in range(n - 1):
        frames += updates([router_lsa(i + k, [to(i + 1 - k, LAN + i + k)], BORDER | 4) for k in (0, 1)], i,
                          area=i + 1)
    return frames


@shape(64)
def instances(n):
    return [frame for instance in range(n) for frame in updates(tree(30), instance=instance)]


@shape(32)
def many_topologies(n):
    ids = range(1, n)
    return updates(router_lsa(i, [to(j % 100, topologies=ids) for j in (i - 1, i + 1)], topologies=ids)
                   for i in range(100))


@shape(4000)
def chain(n):
    return updates(router_lsa(i, [to(j) for j in (i - 1, i + 1) if 0 <= j < n] + [link(STUB, FAR + n - 1 - i, HOST)])
                   for i in range(n))


@shape(1000)
def ladder(n):
    """The shortest paths double with each rung."""
    return updates(router_lsa(i, [to(j) for step in (-2, 2) for j in (i + step, i + step ^ 1) if 0 <= j < n]
                              + [link(STUB, FAR + n - 1 - i, HOST)]) for i in range(n))


@shape(4000)
def islands(n):
    return updates(router_lsa(i, [to(i ^ 1), to((i + 2) % n)]) for i in range(n))


@shape(60, V3)
def nested_prefixes(n):
    lsas = [prefix_lsa_v3(length % 2, i << 8 | length, DOCUMENTATION + (i << 80), length)
            for i in range(n) for length in range(48, 129)]
    return updates(pair_v3() + lsas, source=LINK_LOCAL + 1)


@shape(2000, V3)
def sources_of_one_destination(n):
    lsas = [prefix_lsa_v3(i % 2, i, DOCUMENTATION, 32, (DOCUMENTATION + (i << 64), 64)) for i in range(n)]
    return updates(pair_v3() + lsas, source=LINK_LOCAL + 1)


@shape(2000, V3)
def a_source_for_each_destination(n):
    lsas = [prefix_lsa_v3(i % 2, i, DOCUMENTATION + (i << 64), 64, (DOCUMENTATION + (i << 64), 64)) for i in range(n)]
    return updates(pair_v3() + lsas, source=LINK_LOCAL + 1)


@shape(500, V3)
def sources_over_destinations(n):
    """Every source's wide destination holds every plain prefix."""
    wide = [prefix_lsa_v3(1, i, DOCUMENTATION, 32, (DOCUMENTATION + (i << 64), 64)) for i in range(n)]
    narrow = [prefix_lsa_v3(0, i, DOCUMENTATION + (i << 64), 64) for i in range(n)]
    return updates(pair_v3() + wide + narrow, source=LINK_LOCAL + 1)


@shape(10000)
def changing_lsa(n):
    changes = (updates([router_lsa(0, [to(1, cost=1 + i % 9)], version=2 + i)], time=5 * i) for i in range(n))
    return updates(pair(age=0x8001)) + [frame for frame, in changes]


@shape(4000)
def flapping_externals(n):
    return updates(pair(BOUNDARY)) + [
        frame for turn in range(4) for i in range(n) for frame in
        updates([external_lsa(1, FAR + i, version=1 + turn // 2, age=3600 if turn % 2 else 1)],
                time=100 * turn + 90 * i / n)]


@shape(16000)
def colliding_keys(n):
    """Ids that differ in their high bits alone, and pairs with one sum and one exclusive or."""
    return updates(pair(BOUNDARY) + [external_lsa(1, i << 16) for i in range(n)]
                   + [external_lsa(i, rid(i)) for i in range(n)] + [external_lsa(i, HOST - rid(i)) for i in range(n)])


@shape(8000)
def unseen_lsas(n):
    return updates(pair()) + [packet(1, wire.ACK, router_lsa(i, [])[:20]) for i in range(n)]
