#include "support.h"

test_host host;
static stern_context context;
stern_context *const cx = &context;

static void *allocate(void *state, size_t size)
{
    (void)state;
    if (++host.allocations == host.fail_at)
        return NULL;

    size_t *block = malloc(sizeof *block + size);
    CHECK(block != NULL);
    *block = size;
    host.live_bytes += size;
    if (host.live_bytes > host.peak_bytes)
        host.peak_bytes = host.live_bytes;

    /* The memory is filled, so that no code can pass by assuming that it starts as zeros. */
    return memset(block + 1, 0xA5, size);
}

static void release(void *state, void *memory)
{
    size_t *block = (size_t *)memory - 1;

    (void)state;
    host.live_bytes -= *block;
    free(block);
}

static bool should_stop(void *state)
{
    (void)state;
    return ++host.polls >= host.stop_at && host.stop_at != 0;
}

static void random_bytes(void *state, void *buffer, size_t size)
{
    (void)state;
    for (size_t k = 0; k < size; k++)
        ((unsigned char *)buffer)[k] = (unsigned char)(random_word() >> 32);
}

__attribute__((constructor)) void restart(void)
{
    static const stern_host callbacks = {allocate, release, should_stop, random_bytes, NULL};

    stern_end(cx);
    CHECK(host.live_bytes == 0);
    host = (test_host){0};
    stern_begin(cx, &callbacks, NULL, "test", NULL, 0);
}

/* This is the generator SplitMix64, by Steele, Lea and Flood. */
uint64_t random_word(void)
{
    static uint64_t state = 1858;
    uint64_t z = state += UINT64_C(0x9E3779B97F4A7C15);

    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

int64_t random_below(int64_t bound)
{
    CHECK(bound > 0);
    return (int64_t)(random_word() % (uint64_t)bound);
}

void random_bits(mpz_t n, int64_t bits)
{
    mp_size_t size = bits / 64 + 1;
    mp_limb_t *limbs = mpz_limbs_write(n, size);

    for (mp_size_t k = 0; k < size; k++)
        limbs[k] = random_word();
    mpz_limbs_finish(n, size);
    mpz_tdiv_r_2exp(n, n, (mp_bitcnt_t)bits);
}

void shaped(mpz_t n, int64_t bits, int shape)
{
    bool in_run = false;

    mpz_set_ui(n, 0);
    for (int64_t j = bits - 1; j >= 0; j--) {
        in_run ^= random_word() % 50 == 0;
        const bool bit[SHAPES] = {random_word() & 1, (bits - j) % 2, true, false, j == 0, in_run};

        if (bit[shape] || j == bits - 1)
            mpz_setbit(n, (mp_bitcnt_t)j);
    }
}

const stern_int *big(const mpz_t n)
{
    size_t bytes = mpz_size(n) * sizeof(mp_limb_t);
    stern_int *x = stern_allocate(cx, sizeof *x);
    mp_limb_t *limbs = stern_allocate(cx, bytes);

    CHECK(x != NULL && limbs != NULL);
    memcpy(limbs, mpz_limbs_read(n), bytes);
    *x = (stern_int){limbs, (mp_size_t)mpz_size(n), mpz_sgn(n) < 0};
    return x;
}

const stern_int *small(int64_t n)
{
    stern_int *x = stern_allocate(cx, sizeof *x);

    CHECK(x != NULL && stern_int_from_int64(cx, n, x));
    return x;
}

stern_text text_of(const char *string)
{
    return (stern_text){string, strlen(string)};
}

void to_mpz(mpz_t out, const stern_int *x)
{
    CHECK(x->size == 0 ? !x->negative : x->limbs[x->size - 1] != 0);
    mpz_import(out, (size_t)x->size, -1, sizeof(mp_limb_t), 0, 0, x->limbs);
    if (x->negative)
        mpz_neg(out, out);
}

void set_int64(mpz_t out, int64_t n)
{
    uint64_t magnitude = n < 0 ? -(uint64_t)n : (uint64_t)n;

    mpz_import(out, 1, -1, sizeof magnitude, 0, 0, &magnitude);
    if (n < 0)
        mpz_neg(out, out);
}

bool get_int64(const mpz_t n, int64_t *out)
{
    mp_limb_t magnitude = mpz_getlimbn(n, 0);

    *out = (int64_t)(mpz_sgn(n) < 0 ? -magnitude : magnitude);
    return mpz_size(n) <= 1 && (*out < 0) == (mpz_sgn(n) < 0);
}

bool is_int64(const mpz_t n, int64_t expected)
{
    int64_t actual;

    return get_int64(n, &actual) && actual == expected;
}

bool equals(const stern_value *value, const mpz_t expected)
{
    mpz_t actual;

    if (value->type != STERN_INTEGER)
        return value->type == STERN_INT64 && is_int64(expected, value->int64);
    mpz_init(actual);
    to_mpz(actual, &value->integer);
    bool same = mpz_cmp(actual, expected) == 0;
    mpz_clear(actual);
    return same;
}

bool equals_small(const stern_value *value, int64_t expected)
{
    mp_limb_t magnitude = expected < 0 ? -(mp_limb_t)expected : (mp_limb_t)expected;
    mpz_t view;

    return equals(value, mpz_roinit_n(view, &magnitude, expected < 0 ? -1 : 1));
}

bool equals_text(const stern_value *value, stern_text expected)
{
    return value->type == STERN_TEXT && value->text.size == expected.size &&
           memcmp(value->text.data, expected.data, expected.size) == 0;
}

stern_rows *list_reps(stern_listing kind, const stern_int *n, int64_t i)
{
    return stern_list(cx, kind, n, &i, &(stern_selection){.ranks = NULL});
}

bool next_row(stern_rows *rows)
{
    CHECK(rows != NULL);
    bool found = rows->next(cx, rows);
    CHECK(cx->status == STERN_OK);
    return found;
}

void reference_c(mpz_t out, const mpz_t n)
{
    mpz_t at;
    mpz_t after;

    mpz_init(at);
    mpz_init_set_ui(after, 1);
    for (size_t j = mpz_sizeinbase(n, 2); j-- > 0;)
        mpz_add(mpz_tstbit(n, j) ? at : after, at, after);
    mpz_set(out, at);
    mpz_clears(at, after, NULL);
}

void reference_f(mpz_t out, const mpz_t n, int64_t i)
{
    /* After j digits, ways[e] choices of them leave floor(n / 2^j) + e to represent. */
    mpz_t ways[2];
    mpz_t next[2];
    mpz_t rest;

    mpz_inits(ways[0], ways[1], next[0], next[1], rest, NULL);
    mpz_set_ui(ways[0], 1);
    for (int64_t j = 0; j < i; j++) {
        for (int e = 0; e < 2; e++) {
            for (int digit = -1; digit <= 1; digit++) {
                int left = mpz_tstbit(n, (mp_bitcnt_t)j) + e - digit;
                if (left % 2 == 0)
                    mpz_add(next[left / 2], next[left / 2], ways[e]);
            }
        }
        for (int e = 0; e < 2; e++) {
            mpz_swap(ways[e], next[e]);
            mpz_set_ui(next[e], 0);
        }
    }
    mpz_fdiv_q_2exp(rest, n, (mp_bitcnt_t)i);
    mpz_set_ui(out, 0);
    for (int e = 0; e < 2; e++)
        if (mpz_cmp_si(rest, -e) == 0)
            mpz_set(out, ways[e]);
    mpz_clears(ways[0], ways[1], next[0], next[1], rest, NULL);
}

void reference_value(mpz_t out, stern_text rep)
{
    mpz_set_ui(out, 0);
    for (size_t k = 0; k < rep.size; k++) {
        mpz_mul_2exp(out, out, 1);
        if (rep.data[k] == '+')
            mpz_add_ui(out, out, 1);
        else if (rep.data[k] == '-')
            mpz_sub_ui(out, out, 1);
        else
            CHECK(rep.data[k] == '0');
    }
}
