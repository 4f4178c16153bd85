/* Exact aggregates, for a host that has none of its own. */
#ifndef STERN_AGGREGATE_H
#define STERN_AGGREGATE_H

#include "stern.h"

typedef enum stern_aggregation {
    STERN_SUM,
    STERN_MIN,
    STERN_MAX
} stern_aggregation;

/* A minimum or a maximum can follow a moving frame of this many rows. */
#define STERN_MAX_FRAME_ROWS 1048576

/*
 * The state of an aggregate. It must be zeroed at first. It holds memory from the host's allocator
 * until stern_aggregate_end is called.
 */
typedef struct stern_aggregate {
    int64_t count;
    mp_limb_t *memory;
    size_t capacity;
    size_t front;
    size_t back;
    size_t entries;
    bool is_negative;
    bool has_forgotten;
} stern_aggregate;

/*
 * These add a value to an aggregate and remove one, as a window function does. Values must be
 * removed in the order in which they were added. Removing one can fail if the aggregate has held
 * more than STERN_MAX_FRAME_ROWS values at once.
 */
bool stern_aggregate_add(stern_context *cx, stern_aggregate *a, stern_aggregation kind,
                         const stern_int *x);
bool stern_aggregate_remove(stern_context *cx, stern_aggregate *a, stern_aggregation kind,
                            const stern_int *oldest);

/*
 * Returns the aggregate's result, or STERN_NULL if it has no values. The result is valid until the
 * aggregate changes.
 */
stern_value stern_aggregate_value(const stern_aggregate *a, stern_aggregation kind);
void stern_aggregate_end(stern_context *cx, stern_aggregate *a);

#endif
