/* Sizes past which an input is refused; docs/limits.md explains them. */
#ifndef LIBSPF_BOUNDS_H
#define LIBSPF_BOUNDS_H

enum {
    LIMIT_LSAS = 4000000,     /* in all instances, counting those only named */
    LIMIT_ROUTERS = 200000,   /* in one instance */
    LIMIT_AREAS = 4096,       /* in one instance */
    LIMIT_SPEAKERS = 1000000, /* interfaces that send Hellos, in one instance */
    LIMIT_NEXT_HOPS = 4096,   /* of one router, in one topology */
    LIMIT_RIVAL_COPIES = 8,   /* instances of one LSA that might yet turn out to be the live one */
};

#endif
