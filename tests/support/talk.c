#include "tests/support/talk.h"

enum { HELLO_INTERVAL = 10 };

void talk_once(struct net *net, double time, enum packet_type type, struct talk talk)
{
    struct wire_packet packet = net_packet_to(net, time, type, talk.router, talk.neighbor);
    if (talk.edit)
        talk.edit(&packet);
    tape_add(&net->tape, &packet);
    VEC_LAST(net->tape)->interface = talk.interface;
}

void talk_hellos(struct net *net, int from, int to, struct talk talk)
{
    for (int time = from; time <= to; time += HELLO_INTERVAL)
        talk_once(net, time, PACKET_HELLO, talk);
}

void talk_both(struct net *net, int from, int to, packet_edit *a, packet_edit *b)
{
    talk_hellos(net, from, to, (struct talk){"A", "B", .edit = a});
    talk_hellos(net, from, to, (struct talk){"B", "A", .edit = b});
    talk_sorted(net);
}

static int compare_times(const void *left, const void *right)
{
    const struct frame *a = left, *b = right;
    return a->time != b->time ? ORDER(a->time, b->time) : ORDER(a->ref.number, b->ref.number);
}

struct net *talk_sorted(struct net *net)
{
    VEC_SORT(net->tape, compare_times);
    for (size_t i = 0; i < net->tape.count; i++)
        net->tape.at[i].ref.number = (uint32_t)i + 1;
    return net;
}

void edit_alone(struct wire_packet *packet)
{
    packet->neighbor_count = 0;
}
