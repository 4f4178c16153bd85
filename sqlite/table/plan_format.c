/* This file encodes a plan as SQLite's idxNum and idxStr, and decodes it again. */
#include "plan_format.h"

#include <string.h>

#include "stern_assert.h"

static const stern_sqlite_operator operators[] = {
    {SQLITE_INDEX_CONSTRAINT_EQ, STERN_EQ, "=", NULL},
    {SQLITE_INDEX_CONSTRAINT_LT, STERN_LT, "<", NULL},
    {SQLITE_INDEX_CONSTRAINT_LE, STERN_LE, "<=", NULL},
    {SQLITE_INDEX_CONSTRAINT_GT, STERN_GT, ">", NULL},
    {SQLITE_INDEX_CONSTRAINT_GE, STERN_GE, ">=", NULL},
    {SQLITE_INDEX_CONSTRAINT_NE, STERN_NE, "!=", NULL},
    {SQLITE_INDEX_CONSTRAINT_IS, STERN_IS, "IS", NULL},
    {SQLITE_INDEX_CONSTRAINT_ISNOT, STERN_IS_NOT, "IS NOT", NULL},
    {SQLITE_INDEX_CONSTRAINT_LIKE, STERN_PREFIX, "LIKE", "%_"},
    {SQLITE_INDEX_CONSTRAINT_GLOB, STERN_PREFIX, "GLOB", "*?["},
};

#define OPERATOR_COUNT (sizeof operators / sizeof operators[0])

const stern_sqlite_operator *stern_sqlite_operator_of(unsigned char op)
{
    for (size_t k = 0; k < OPERATOR_COUNT; k++)
        if (operators[k].op == op)
            return &operators[k];
    return NULL;
}

/* These are the fields of idxNum. Each direction is -1, 0 or 1, and is stored with 1 added. */
#define BY_KEY_SHIFT 0
#define BY_WEIGHT_SHIFT 2
#define ARGUMENTS_SHIFT 4
#define SERIAL_SHIFT 6
#define FIELD_MASK 3

_Static_assert(STERN_MAX_ARGUMENTS <= FIELD_MASK, "the number of arguments must fit its field");

static int encode_number(const stern_plan *plan)
{
    return (plan->order.by_key + 1) << BY_KEY_SHIFT |
           (plan->order.by_weight + 1) << BY_WEIGHT_SHIFT | plan->arguments << ARGUMENTS_SHIFT |
           (int)(plan->serial << SERIAL_SHIFT & INT32_MAX);
}

int stern_sqlite_encode_plan(const stern_table *t, const stern_plan *plan, sqlite3_index_info *info)
{
    sqlite3_str *text = sqlite3_str_new(NULL);

    for (const stern_plan_term *term = plan->terms; term < plan->terms + plan->count; term++)
        sqlite3_str_appendf(text, "%s%s%s %s%s%s%s%s", term == plan->terms ? "" : ",",
                            term->field < t->columns ? "" : "arg_",
                            stern_table_field(t, term->field)->name,
                            term->is_list ? "IN" : term->comparison->text, term->is_hint ? "?" : "",
                            term->is_literal ? "#" : "", term->is_rechecked ? "*" : "",
                            term->has_other_collation ? "~" : "");

    int rc = sqlite3_str_errcode(text);
    info->idxNum = encode_number(plan);
    info->idxStr = sqlite3_str_finish(text);
    info->needToFreeIdxStr = true;
    return rc;
}

/* Steps over the word if the text starts with it. */
static bool accept(const char **text, const char *word)
{
    size_t size = strlen(word);

    if (strncmp(*text, word, size) != 0)
        return false;
    *text += size;
    return true;
}

/* Steps over the word only if the end of the text, or one of the endings, follows it. */
static bool accept_whole(const char **text, const char *word, const char *endings)
{
    return strcspn(*text, endings) == strlen(word) && accept(text, word);
}

static stern_plan_term decode_term(const stern_table *t, const char **text)
{
    stern_plan_term term = {.field = accept(text, "arg_") ? t->columns : 0,
                            .comparison = operators};

    while (!accept_whole(text, stern_table_field(t, term.field)->name, " ")) {
        term.field++;
        STERN_ASSERT(term.field < t->columns + t->arguments);
    }
    accept(text, " ");

    /* A list keeps the first operator, which is equality. */
    term.is_list = accept(text, "IN");
    while (!term.is_list && !accept_whole(text, term.comparison->text, "?#*~,")) {
        term.comparison++;
        STERN_ASSERT(term.comparison < operators + OPERATOR_COUNT);
    }
    term.is_hint = accept(text, "?");
    term.is_literal = accept(text, "#");
    term.is_rechecked = accept(text, "*");
    term.has_other_collation = accept(text, "~");
    return term;
}

void stern_sqlite_decode_plan(const stern_table *t, int number, const char *text, stern_plan *plan)
{
    plan->order.by_key = (number >> BY_KEY_SHIFT & FIELD_MASK) - 1;
    plan->order.by_weight = (number >> BY_WEIGHT_SHIFT & FIELD_MASK) - 1;
    plan->arguments = number >> ARGUMENTS_SHIFT & FIELD_MASK;
    plan->serial = (unsigned)number >> SERIAL_SHIFT;
    plan->count = 0;
    while (text != NULL && *text != '\0') {
        plan->terms[plan->count++] = decode_term(t, &text);
        accept(&text, ",");
    }
}
