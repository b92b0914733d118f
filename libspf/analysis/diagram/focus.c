/* Walks over a diagram: which places to show, and in what order. */
#include "libspf/analysis/diagram/diagram.h"

struct queue {
    struct place **at;
    size_t count, capacity;
};

static struct place *far_end(const struct wire *wire, const struct place *place)
{
    return wire->ends[wire->ends[0] == place];
}

static void visit(struct pool *pool, struct queue *queue, struct place *place, uint32_t depth)
{
    if (!place->shown || place->depth != NO_DEPTH)
        return;
    place->depth = depth;
    VEC_PUSH(pool, *queue, place);
}

static void visit_neighbors(struct pool *pool, struct queue *queue, const struct place *place,
                            uint32_t depth)
{
    for (size_t i = 0; i < place->wires.count; i++)
        visit(pool, queue, far_end(place->wires.at[i], place), depth);
}

static void forget_depths(struct diagram *diagram)
{
    MAP_EACH (struct place, place, &diagram->places)
        place->depth = NO_DEPTH;
}

/* Crossing a LAN is one hop. */
static void visit_next_routers(struct pool *pool, struct queue *queue, const struct place *router)
{
    for (size_t i = 0; i < router->wires.count; i++) {
        struct place *next = far_end(router->wires.at[i], router);
        if (!next->key.is_lan) {
            visit(pool, queue, next, router->depth + 1);
        } else if (next->depth == NO_DEPTH) {
            next->depth = router->depth;
            visit_neighbors(pool, queue, next, router->depth + 1);
        }
    }
}

void diagram_focus(struct diagram *diagram, unsigned hops)
{
    struct pool *scratch = pool_new(diagram->pool);
    struct queue queue = {0};
    forget_depths(diagram);
    MAP_EACH (struct place, place, &diagram->places)
        if (place->centre && !place->key.is_lan)
            visit(scratch, &queue, place, 0);
    for (size_t i = 0; i < queue.count && queue.at[i]->depth < hops; i++)
        visit_next_routers(scratch, &queue, queue.at[i]);
    MAP_EACH (struct place, place, &diagram->places)
        place->shown = place->centre || place->depth != NO_DEPTH;
    MAP_EACH (struct place, place, &diagram->places)
        for (size_t i = 0; i < place->wires.count; i++)
            place->hidden_wires += !wire_is_shown(place->wires.at[i]);
    pool_free(scratch);
}

/* Leaves the island's places in the queue, the farthest last. */
static void walk_island(struct pool *pool, struct queue *queue, struct place *start)
{
    queue->count = 0;
    visit(pool, queue, start, 0);
    for (size_t i = 0; i < queue->count; i++)
        visit_neighbors(pool, queue, queue->at[i], queue->at[i]->depth + 1);
}

static void walk_back(struct pool *pool, struct queue *queue)
{
    for (size_t i = 0; i < queue->count; i++)
        queue->at[i]->depth = NO_DEPTH;
    if (queue->count)
        walk_island(pool, queue, *VEC_LAST(*queue));
}

static void give_turns(const struct diagram *diagram, const struct queue *queue, size_t *turns,
                       size_t *latest)
{
    for (size_t i = 0; i < queue->count; i++) {
        struct place *place = queue->at[i];
        size_t *turn = &turns[place->area ? place->area - diagram->captured->areas.at + 1 : 0];
        *turn = *turn ? *turn : ++*latest;
        place->area_turn = *turn;
    }
}

unsigned wire_first_end(const struct wire *wire)
{
    const struct place *a = wire->ends[0], *b = wire->ends[1];
    if (a->area_turn != b->area_turn)
        return b->area_turn < a->area_turn;
    return a->depth != b->depth ? b->depth < a->depth : b->number < a->number;
}

void diagram_order(struct diagram *diagram, struct place *start)
{
    struct pool *scratch = pool_new(diagram->pool);
    struct queue queue = {0};
    size_t *turns = POOL_ARRAY(scratch, size_t, diagram->captured->areas.count + 1), latest = 0;
    forget_depths(diagram);
    if (start)
        walk_island(scratch, &queue, start);
    give_turns(diagram, &queue, turns, &latest);
    MAP_EACH (struct place, place, &diagram->places) {
        /* The place farthest from any other is on the edge, and so is the one farthest from it. */
        walk_island(scratch, &queue, place);
        walk_back(scratch, &queue);
        walk_back(scratch, &queue);
        give_turns(diagram, &queue, turns, &latest);
    }
    pool_free(scratch);
}
