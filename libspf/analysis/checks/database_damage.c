/* Packets and LSAs that their receivers had to refuse. */
#include "libspf/analysis/checks/checker.h"

static const struct violation_words {
    unsigned kind;
    const char *code, *fault, *consequence;
} violations[] = {
    {PROBLEM_PACKET_CHECKSUM, "bad-packet-checksum", "had a wrong checksum",
     "Routers discard such a packet."},
    {PROBLEM_MALFORMED_PACKET, "malformed-packet", "could not be read to the end",
     "Routers discard such a packet, or the rest of it."},
    {PROBLEM_LSA_CHECKSUM, "bad-lsa-checksum", "carried an LSA with a wrong checksum",
     "Routers neither install nor acknowledge such an LSA."},
    {PROBLEM_MALFORMED_LSA, "malformed-lsa", "carried a malformed LSA",
     "This analysis ignores the LSA; routers may handle it in different ways."},
    {PROBLEM_AUTHENTICATION, "auth-failed", "failed authentication with the given keys",
     "Routers that have those keys discard such a packet, and this analysis ignores it."},
    {VIOLATION_FORBIDDEN_LSA, "lsa-forbidden-in-area",
     "carried an LSA that is not allowed in the area type that its Hellos announce",
     "Its neighbors discard such an LSA, and a database exchange that lists one restarts."},
};

static void report_violation(struct checker *checker, const struct sender_record *sender,
                             const struct violation_words *words)
{
    const struct violation_record *record = &sender->violations[words->kind];
    struct finding *finding = finding_in_area(checker, words->code, sender->key.area);
    finding->standing = STANDING_EVENT;
    finding->frames = record->frames;
    finding_headline(finding, "packets from %s", involve(finding, sender->key.router));
    finding_evidence(finding, "%llu of %s %s.", (unsigned long long)record->frames.total,
                     count_words(checker, sender->packets, "packet"), words->fault);
    if (record->first)
        finding_evidence(finding, "The first: %s.", record->first);
    finding_consequence(finding, "%s", words->consequence);
    if (words->kind == PROBLEM_PACKET_CHECKSUM && record->frames.total * 2 > sender->packets) {
        finding->severity = SEVERITY_NOTE;
        finding_remedy(finding,
                       "With so many, the likely cause is an anonymizer or checksum offloading.");
    }
}

static void find_violations(struct checker *checker)
{
    MAP_EACH (const struct sender_record, sender, &checker->watch->history->sender_records)
        if (sender_record_is_in(sender, checker->instance) && sender->violations)
            for (size_t i = 0; i < COUNT_OF(violations); i++)
                if (sender->violations[violations[i].kind].frames.total)
                    report_violation(checker, sender, &violations[i]);
}

static const struct check checks[] = {
    {"bad-packet-checksum", SEVERITY_WARNING, "RFC 2328 8.2", find_violations,
     "Packets have a wrong checksum. It is a note if this affects most packets of a router.",
     "Look for errors on the link and on the sender's interface."},
    {"malformed-packet", SEVERITY_WARNING, "RFC 2328 A.3", NULL,
     "A packet's body does not fit its type or its length.",
     "Report the frames to the sender's vendor."},
    {"bad-lsa-checksum", SEVERITY_WARNING, "RFC 2328 13 (1)", NULL,
     "An update carries an LSA with a wrong checksum.",
     "If the packet's checksum is right, check the sender's memory and software. Otherwise check "
     "the link."},
    {"malformed-lsa", SEVERITY_WARNING, "RFC 2328 A.4", NULL,
     "An LSA's body does not fit its type or its length.",
     "Report the frames to the originator's vendor."},
    {"auth-failed", SEVERITY_WARNING, "RFC 2328 D.5", NULL,
     "A packet's password or digest does not match the keys that were given.",
     "Compare the router's key with the one given; if both are right, the packet was altered."},
    {"lsa-forbidden-in-area", SEVERITY_WARNING, "RFC 2328 3.6, RFC 3101 2.3", NULL,
     "An LSA is sent into the wrong type of area: an AS-scope LSA into a stub area or NSSA, an "
     "ASBR summary into a stub area, or a type 7 LSA outside an NSSA.",
     "Check the area's type on the sender, and restart its OSPF process."},
    {0},
};

const struct check_family database_damage_checks = {"Database", checks, false};
