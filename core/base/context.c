/*
 * A context's memory, its first failure, and its polls for a cancel.
 *
 * The memory is a stack. cx->top describes its top: the unused part of the current buffer, and the
 * list of blocks that have been taken from the host. stern_allocate serves a request in one of
 * three ways.
 *
 * 1. If the request fits the current buffer, it takes the next limbs of that buffer. At first this
 *    is the caller's spare buffer, so a call on short numbers never reaches the host's allocator.
 * 2. A small request that does not fit starts a shared block, which becomes the current buffer.
 * 3. Any other request gets a block of its own, and the current buffer stays as it is.
 *
 * Allocations are never freed one by one. Code that needs scratch memory copies cx->top to a mark,
 * and later releases everything above that mark:
 *
 *     stern_nat_new(cx, &result, size);      The result is below the mark, so it stays.
 *     stern_mark mark = cx->top;
 *     stern_nat_new(cx, &scratch, size);
 *     ...
 *     stern_release(cx, &mark);              This frees scratch.
 *
 * After a failure a function simply returns, because stern_end frees whatever is left.
 *
 * Sanitized test builds poison every part of a buffer that is not allocated; see poison.h.
 */
#include "base/context.h"

#include <stdarg.h>

#include "base/poison.h"

/* A block from the host. The blocks of a context form a list, from the newest to the oldest. */
struct stern_block {
    struct stern_block *older;
#ifdef STERN_POISONING
    size_t size; /* of the data, in bytes */
    mp_limb_t red_zone[STERN_RED_ZONE_LIMBS];
#endif
    mp_limb_t data[];
};

enum {
    /*
     * A request of up to this many bytes may start a shared block. It never does in a context that
     * was given no spare buffer.
     */
    MAX_SMALL_BYTES = 4 * sizeof(mp_limb_t),
    RED_ZONE_BYTES = STERN_RED_ZONE_LIMBS * sizeof(mp_limb_t)
};

/* Takes a block with this many bytes from the host. Returns its data, or NULL on failure. */
static mp_limb_t *push_block(stern_context *cx, size_t size)
{
    struct stern_block *block = NULL;

    if (size < SIZE_MAX - sizeof *block)
        block = cx->host->allocate(cx->host_state, sizeof *block + size);
    if (block == NULL) {
        stern_fail_for_memory(cx, size);
        return NULL;
    }
#ifdef STERN_POISONING
    block->size = size;
    stern_poison(block->red_zone, sizeof block->red_zone);
#endif
    block->older = cx->top.blocks;
    cx->top.blocks = block;
    return block->data;
}

/* Returns the newest block to the host, which may use the memory again. */
static void pop_block(stern_context *cx)
{
    struct stern_block *block = cx->top.blocks;

    /* This fails if the caller releases to a mark that an earlier release has already passed. */
    STERN_ASSERT(block != NULL);
#ifdef STERN_POISONING
    stern_unpoison(block, sizeof *block + block->size);
#endif
    cx->top.blocks = block->older;
    cx->host->release(cx->host_state, block);
}

static size_t unused_bytes(const stern_mark *top)
{
    return top->spare_limbs * sizeof(mp_limb_t);
}

/* Tests the size before it is rounded up to whole limbs, because the rounding could overflow. */
static bool fits_buffer(const stern_mark *top, size_t size)
{
    return size < unused_bytes(top) && size + RED_ZONE_BYTES < unused_bytes(top);
}

void *stern_allocate(stern_context *cx, size_t size)
{
    stern_mark *top = &cx->top;

    if (!fits_buffer(top, size)) {
        if (size > MAX_SMALL_BYTES || top->spare == NULL)
            return push_block(cx, size);

        mp_limb_t *shared = push_block(cx, STERN_SPARE_LIMBS * sizeof *shared);
        if (shared == NULL)
            return NULL;
        top->spare = shared;
        top->spare_limbs = STERN_SPARE_LIMBS;
    }

    mp_limb_t *memory = top->spare;
    size_t limbs = (size + sizeof(mp_limb_t) - 1) / sizeof(mp_limb_t) + STERN_RED_ZONE_LIMBS;

    /* The buffer may be new, so the whole unused part is poisoned before a piece is handed out. */
    stern_poison(memory, unused_bytes(top));
    stern_unpoison(memory, size);
    top->spare += limbs;
    top->spare_limbs -= limbs;
    return memory;
}

void stern_release(stern_context *cx, const stern_mark *mark)
{
    while (cx->top.blocks != mark->blocks)
        pop_block(cx);
    cx->top = *mark;
    stern_poison(cx->top.spare, unused_bytes(&cx->top));
}

void stern_end(stern_context *cx)
{
    static const stern_mark bottom = {NULL, 0, NULL};

    stern_release(cx, &bottom);

    /* The spare buffer belongs to the caller, who may use it for something else next. */
    stern_unpoison(cx->spare, cx->spare_limbs * sizeof(mp_limb_t));
}

void stern_forget(const stern_host *host, const stern_memo *memo)
{
    for (int k = 0; k < 2; k++)
        if (memo->blocks[k] != NULL)
            host->release(memo->host_state, memo->blocks[k]);
    for (stern_memo_block *block = memo->formulas, *next; block != NULL; block = next) {
        next = block->next;
        host->release(memo->host_state, block);
    }
}

void stern_record_failure(stern_context *cx, stern_status status, const char *hint,
                          const char *format, ...)
{
    STERN_ASSERT(status != STERN_OK);
    if (cx->status != STERN_OK)
        return;
    cx->status = status;
    cx->hint = hint;

    int used = snprintf(cx->message, sizeof cx->message, "%.64s: ", cx->function);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cx->message + used, sizeof cx->message - (size_t)used, format, arguments);
    va_end(arguments);
}

bool stern_poll(stern_context *cx)
{
    cx->work = 0;
    return !cx->host->should_stop(cx->host_state) ||
           STERN_FAIL(cx, STERN_STOPPED, NULL, "interrupted");
}
