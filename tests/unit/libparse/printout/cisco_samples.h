/* One LSA of each type, as Cisco IOS prints it. */
#ifndef TESTS_CISCO_SAMPLES_H
#define TESTS_CISCO_SAMPLES_H

#define V2 "OSPF Router with ID (10.0.0.7) (Process ID 1)\n"
#define V3 "OSPFv3 Router with ID (10.0.0.7) (Process ID 1)\n"
#define ROUTER                                                                                     \
    "Router Link States (Area 1)\n"                                                                \
    "LS age: 7\n"                                                                                  \
    "Options: (No TOS-capability, DC)\n"                                                           \
    "LS Type: Router Links\n"                                                                      \
    "Link State ID: 10.0.0.1\n"                                                                    \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0xCBDF\n"                                                                           \
    "Length: 52\n"                                                                                 \
    "Area Border Router\n"                                                                         \
    "AS Boundary Router\n"                                                                         \
    "Number of Links: 2\n"                                                                         \
    "Link connected to: another Router (point-to-point)\n"                                         \
    "(Link ID) Neighboring Router ID: 10.0.0.2\n"                                                  \
    "(Link Data) Router Interface address: 10.1.0.1\n"                                             \
    "Number of MTID metrics: 1\n"                                                                  \
    "TOS 0 Metrics: 10\n"                                                                          \
    "MTID 32 Metrics: 5\n"                                                                         \
    "Link connected to: a Stub Network\n"                                                          \
    "(Link ID) Network/subnet number: 10.1.0.0\n"                                                  \
    "(Link Data) Network Mask: 255.255.255.252\n"                                                  \
    "Number of MTID metrics: 0\n"                                                                  \
    "TOS 0 Metrics: 10\n"
#define NETWORK                                                                                    \
    "Net Link States (Area 1)\n"                                                                   \
    "LS age: 7 (DoNotAge)\n"                                                                       \
    "Options: (No TOS-capability, DC)\n"                                                           \
    "LS Type: Network Links\n"                                                                     \
    "Link State ID: 10.2.0.1\n"                                                                    \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x917A\n"                                                                           \
    "Length: 32\n"                                                                                 \
    "Network Mask: /24\n"                                                                          \
    "Attached Router: 10.0.0.1\n"                                                                  \
    "Attached Router: 10.0.0.2\n"
#define SUMMARY                                                                                    \
    "Summary Net Link States (Area 1)\n"                                                           \
    "LS age: MAXAGE(3601)\n"                                                                       \
    "Options: (No TOS-capability, No DC, Downward)\n"                                              \
    "LS Type: Summary Links(Network)\n"                                                            \
    "Link State ID: 10.3.0.0\n"                                                                    \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x5B2D\n"                                                                           \
    "Length: 32\n"                                                                                 \
    "Network Mask: /16\n"                                                                          \
    "MTID: 0 Metric: 11\n"                                                                         \
    "MTID: 32 Metric: 12\n"
#define ASBR                                                                                       \
    "Summary ASB Link States (Area 1)\n"                                                           \
    "LS age: 7\n"                                                                                  \
    "Options: 0x22 (No TOS-capability, DC)\n"                                                      \
    "LS Type: Summary Links(AS Boundary Router)\n"                                                 \
    "Link State ID: 10.0.0.9\n"                                                                    \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x5ABF\n"                                                                           \
    "Length: 28\n"                                                                                 \
    "Network Mask: /0\n"                                                                           \
    "TOS   0 Metric: 3\n"
#define EXTERNAL                                                                                   \
    "Type-5 AS External Link States\n"                                                             \
    "LS age: 7\n"                                                                                  \
    "Options: (E DC)\n"                                                                            \
    "LS Type: AS External Links\n"                                                                 \
    "Link State ID: 192.0.2.0\n"                                                                   \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x2A9C\n"                                                                           \
    "Length: 36\n"                                                                                 \
    "Network Mask: 255.255.255.0\n"                                                                \
    "Metric Type: 2\n"                                                                             \
    "Metric: 20\n"                                                                                 \
    "Forwarding Address: 0.0.0.0\n"                                                                \
    "External Route Tag: 9\n"
#define NSSA                                                                                       \
    "Type-7 AS External Link States (Area 1)\n"                                                    \
    "LS age: 7\n"                                                                                  \
    "Options: (No TOS-capability, Type 7/5 translation, DC)\n"                                     \
    "LS Type: AS External Link\n"                                                                  \
    "Link State ID: 192.0.2.0\n"                                                                   \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x1626\n"                                                                           \
    "Length: 36\n"                                                                                 \
    "Network Mask: /24\n"                                                                          \
    "Metric Type: 1 (Comparable)\n"                                                                \
    "MTID: 0\n"                                                                                    \
    "Metric: 20\n"                                                                                 \
    "Forward Address: 10.1.0.1\n"                                                                  \
    "External Route Tag: 0\n"
#define ROUTER_3                                                                                   \
    "Router Link States (Area 0)\n"                                                                \
    "LS age: 7\n"                                                                                  \
    "Options: (V6-Bit, E-Bit, R-Bit, DC-Bit)\n"                                                    \
    "LS Type: Router Links\n"                                                                      \
    "Link State ID: 0\n"                                                                           \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x8354\n"                                                                           \
    "Length: 40\n"                                                                                 \
    "Area Border Router\n"                                                                         \
    "Number of Links: 1\n"                                                                         \
    "Link connected to: a Transit Network\n"                                                       \
    "Link Metric: 4\n"                                                                             \
    "Local Interface ID: 5\n"                                                                      \
    "Neighbor (DR) Interface ID: 6\n"                                                              \
    "Neighbor (DR) Router ID: 10.0.0.2\n"
#define NETWORK_3                                                                                  \
    "Net Link States (Area 0)\n"                                                                   \
    "LS age: 7\n"                                                                                  \
    "Options: (V6-Bit, E-Bit, R-Bit, DC-Bit)\n"                                                    \
    "LS Type: Network Links\n"                                                                     \
    "Link State ID: 6 (Interface ID of Designated Router)\n"                                       \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x32AC\n"                                                                           \
    "Length: 32\n"                                                                                 \
    "Attached Router: 10.0.0.1\n"                                                                  \
    "Attached Router: 10.0.0.2\n"
#define INTER_PREFIX_3                                                                             \
    "Inter Area Prefix Link States (Area 0)\n"                                                     \
    "LS age: 7\n"                                                                                  \
    "LS Type: Inter Area Prefix Links\n"                                                           \
    "Link State ID: 1\n"                                                                           \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x20E6\n"                                                                           \
    "Length: 36\n"                                                                                 \
    "Metric: 11\n"                                                                                 \
    "Prefix Address: 2001:DB8:1::\n"                                                               \
    "Prefix Length: 48, Options: None\n"
#define INTER_ROUTER_3                                                                             \
    "Inter Area Router Link States (Area 0)\n"                                                     \
    "LS age: 7\n"                                                                                  \
    "Options: (V6-Bit, E-Bit, R-Bit, DC-Bit)\n"                                                    \
    "LS Type: Inter Area Router Links\n"                                                           \
    "Link State ID: 1\n"                                                                           \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0x697B\n"                                                                           \
    "Length: 32\n"                                                                                 \
    "Metric: 2\n"                                                                                  \
    "Destination Router ID: 10.0.0.9\n"
#define EXTERNAL_3                                                                                 \
    "Type-5 AS External Link States\n"                                                             \
    "LS age: 7\n"                                                                                  \
    "LS Type: AS External Link\n"                                                                  \
    "Link State ID: 1\n"                                                                           \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0xE601\n"                                                                           \
    "Length: 36\n"                                                                                 \
    "Prefix Address: 2001:DB8::\n"                                                                 \
    "Prefix Length: 32, Options: None\n"                                                           \
    "Metric Type: 2 (Larger)\n"                                                                    \
    "Metric: 20\n"                                                                                 \
    "External Route Tag: 0\n"
#define NSSA_3                                                                                     \
    "Type-7 AS External Link States (Area 1)\n"                                                    \
    "LS age: 7\n"                                                                                  \
    "LS Type: AS External Link\n"                                                                  \
    "Link State ID: 1\n"                                                                           \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0xE626\n"                                                                           \
    "Length: 48\n"                                                                                 \
    "Prefix Address: 2001:DB8::\n"                                                                 \
    "Prefix Length: 32, Options: P\n"                                                              \
    "Metric Type: 1\n"                                                                             \
    "Metric: 20\n"                                                                                 \
    "Forward Address: 2001:DB8::1\n"
#define LINK_3                                                                                     \
    "Link (Type-8) Link States (Area 0)\n"                                                         \
    "LS age: 7\n"                                                                                  \
    "Options: (V6-Bit, E-Bit, R-Bit, DC-Bit)\n"                                                    \
    "LS Type: Link-LSA (Interface: Gi0/1)\n"                                                       \
    "Link State ID: 5 (Interface ID)\n"                                                            \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0xE38F\n"                                                                           \
    "Length: 52\n"                                                                                 \
    "Router Priority: 2\n"                                                                         \
    "Link Local Address: FE80::1\n"                                                                \
    "Number of Prefixes: 1\n"                                                                      \
    "Prefix Address: 2001:DB8::\n"                                                                 \
    "Prefix Length: 32, Options: None\n"
#define PREFIX_3                                                                                   \
    "Intra Area Prefix Link States (Area 0)\n"                                                     \
    "LS age: 7\n"                                                                                  \
    "LS Type: Intra-Area-Prefix-LSA\n"                                                             \
    "Link State ID: 0\n"                                                                           \
    "Advertising Router: 10.0.0.1\n"                                                               \
    "LS Seq Number: 80000002\n"                                                                    \
    "Checksum: 0xE082\n"                                                                           \
    "Length: 60\n"                                                                                 \
    "Referenced LSA Type: 2001\n"                                                                  \
    "Referenced Link State ID: 0\n"                                                                \
    "Referenced Advertising Router: 10.0.0.1\n"                                                    \
    "Number of Prefixes: 2\n"                                                                      \
    "Prefix Address: 2001:DB8::\n"                                                                 \
    "Prefix Length: 32, Options: None, Metric: 10\n"                                               \
    "Prefix Address: 2001:DB8::1\n"                                                                \
    "Prefix Length: 128, Options: LA , Metric: 0\n"

#endif
