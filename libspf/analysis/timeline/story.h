/*
 * The timeline's parts. LSAs that change within a second make a step. A step compares what each
 * of their origins said before and after, and adds the differences to drafts. A draft stays open
 * for more of the same, and then is folded into the one that explains it, or told as an event.
 */
#ifndef LIBSPF_ANALYSIS_TIMELINE_STORY_H
#define LIBSPF_ANALYSIS_TIMELINE_STORY_H

#include "libspf/analysis/timeline/records.h"

static inline struct sighting sighting_of(const struct ospf_packet *packet)
{
    return (struct sighting){packet->frame->time, packet->frame->ref};
}

/* state.c: each record is made on first use. */
struct story *story_of(struct timeline *timeline, const struct lsdb_instance *instance);
struct origin *story_origin(struct story *story, uint32_t area, uint32_t router,
                            enum origin_part part);
struct router_state *story_router(struct story *story, uint32_t router);
struct pair *story_pair(struct story *story, uint32_t area, uint32_t one, uint32_t other);
struct lan_state *story_lan(struct story *story, uint32_t area, uint32_t id, uint32_t dr);
void note_owner(struct timeline *timeline, const struct ip_address *address, uint32_t router);
/* How long the other end of a link may take to notice a failure. */
int64_t story_patience(const struct story *story);

/* intake.c */
void origin_enqueue(struct origin *origin, struct sighting at);
void take_lsa_event(struct story *story, const struct lsa_event *event);
/* `lsa` is NULL if it is gone. */
void record_change(struct known_lsa *known, const struct lsa *lsa, struct sighting at);
/* Whether the first exchanges are still going on. */
bool database_is_forming(const struct story *story, int64_t time);
void note_exchange(struct story *story, uint32_t area_id, int64_t time);

/* aging.c */
void watch_area(struct story *story, const struct ospf_packet *packet);
/* Takes note of LSAs that have aged out. At the `end` of a stretch of packets it looks at once. */
void sweep_aged(struct story *story, bool end);

/* view.c */
struct chosen_lsa known_chosen(struct pool *pool, const struct known_lsa *known, bool before);
struct origin_view view_of(struct pool *pool, struct origin *origin, bool before);
int compare_things(const void *left, const void *right);
/* Of no family if it is not known. `told` is whether an LSA says that there is none. */
struct ip_prefix subnet_of_link(const struct turn *turn, const struct origin_fact *link,
                                bool *told);

/* step.c */
void take_step(struct timeline *timeline);

/* differences.c: with a draft of the `router` itself, all that came or went is part of that. */
void draft_differences(struct turn *turn, struct draft *router);
/* Adds a change for each topology that the thing, which came or went, is in. */
void add_whole_thing(struct draft *draft, const struct turn *turn, const struct thing *thing,
                     const struct ip_prefix *subnet);

/* links.c */
void link_came_or_went(struct turn *turn, const struct thing *thing);
void lan_changed_dr(const struct turn *turn, const struct thing *thing);
/* Keeps the origin's LANs; with `tell`, it also drafts what changed in them. */
void keep_lans(const struct turn *turn, const struct origin_view *view, bool tell);

/* routers.c */
size_t links_between(const struct origin *origin, uint32_t subject, uint32_t neighbor);
bool origin_is_on_lan(const struct origin *origin, const struct lan_state *lan);
void review_cut_off(const struct origin *witness, uint32_t id);
void review_return(struct story *story, uint32_t id, struct sighting at);
/* Settles whether a draft of BASIS_CUT_OFF stands, and drops it if not. */
bool confirm_loss(struct draft *draft);
struct draft *router_came_or_went(const struct turn *turn);
void note_restart(struct story *story, uint32_t id, struct sighting at, enum basis basis);
void look_for_restart(struct story *story, const struct ospf_packet *packet,
                      const struct lsa_header *header);

/* hellos.c */
void take_neighbor_event(struct neighbor_listener *listener, const struct neighbor_event *event);
void take_hello(struct story *story, const struct ospf_packet *packet);
struct draft *note_exclusion(const struct origin *origin, bool on, struct sighting at);

/* drafts.c */
struct draft *draft_new(struct story *story, enum event_kind kind, struct sighting at);
/* The mark's draft if that is of this kind and takes more; else a new one, which gets the mark. */
struct draft *draft_at(struct story *story, struct mark *mark, enum event_kind kind,
                       struct sighting at);
bool draft_takes(const struct draft *draft, enum event_kind kind, int64_t time);
void draft_mark(struct draft *draft, struct mark *mark, int64_t time);
void draft_add_router(struct draft *draft, uint32_t router);
void draft_set_area(struct draft *draft, uint32_t area);
void draft_set_subnet(struct draft *draft, const struct ip_prefix *subnet, int64_t time);
/* It has a new sign at that time, and stays open for `patience` more. */
void draft_extend(struct draft *draft, int64_t time, int64_t patience);
/* The origin's changes in this step are part of it. */
void draft_involve(struct draft *draft, struct origin *origin);
/* Closes the drafts that are due, or `all`, and tells those that no open one precedes. */
void review_drafts(struct timeline *timeline, bool all);

/* folding.c: drops a draft that another explains, and gives that one its contents. */
void fold_draft(struct draft *draft);
/* The part of that which is done after each step. */
void fold_early(struct draft *draft);
/* For a link's draft that would stay open until that of its router had been told. */
void fold_into_closed_fate(struct draft *draft);

/* effects.c */
void effects_before_step(struct story *story);
void effects_after_step(struct story *story);
void effects_forget(struct story *story);
void effects_take_over(struct draft *draft, const struct draft *from);
void effects_sum_up(struct draft *draft);

/* wording.c */
const char *draft_message(const struct draft *draft);

#endif
