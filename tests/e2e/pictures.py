"""Networks for the tests of graph and report."""

from small_packets import host_name_lsa, router_lsa, update

# Each name, and how it must read.
HOSTILE_NAMES = {
    b"<script>": "<script>",
    b"</script><img src=x>": "</script><img src=x>",
    b"\"];a--b;'": "\"];a--b;'",
    b"&lt;&#65;&": "&lt;&#65;&",
    b"\\N\\G\\": "\\N\\G\\",
    b"\x1b[0;1m\x1e\xff\xef\xbf\xbe": "\\x1b[0;1m\\x1e\\xff\\ufffe",
    "é".encode() * 100: "é" * 32 + "…",
}


def router(number):
    return f"10.0.{number // 256}.{number % 256}"


def ring(size):
    return [update(router(0), router_lsa(router(n), router((n - 1) % size), router((n + 1) % size)))
            for n in range(size)]


def chain(names):
    ids = [router(n + 1) for n in range(len(names))]
    return [update(id_, router_lsa(id_, *ids[max(n - 1, 0):n], *ids[n + 1:n + 2]), host_name_lsa(id_, name))
            for n, (id_, name) in enumerate(zip(ids, names))]
