/*
 * stern_evaluate, which keeps the programs of a query's formulas in the host's memo, so that each
 * is parsed only once. A formula is recognized by its text, so it need not be a constant.
 */
#include "arithmetic/natural.h"
#include "text/expression.h"
#include "text/polynomial.h"

/* The memo keeps the formulas that were used last, up to this many. */
#define MAX_KEPT_FORMULAS 64

/* A formula and its program, in one block. The steps are followed by their limbs and the text. */
typedef struct kept_formula {
    stern_memo_block block;
    stern_text text;
    stern_program program;
    bool is_polynomial;
    stern_polynomial polynomial;
    stern_program_step steps[];
} kept_formula;

static void put_first(stern_memo *memo, stern_memo_block *block)
{
    block->next = memo->formulas;
    memo->formulas = block;
}

/* Returns the formula if it has been kept. Otherwise it makes room to keep it. */
static const kept_formula *recall(stern_context *cx, stern_text text)
{
    stern_memo_block **link = &cx->memo->formulas;

    for (int count = 1; *link != NULL; link = &(*link)->next, count++) {
        kept_formula *kept = (kept_formula *)*link;

        if (kept->text.size == text.size && memcmp(kept->text.data, text.data, text.size) == 0) {
            *link = kept->block.next;
            put_first(cx->memo, &kept->block);
            return kept;
        }
        if (count == MAX_KEPT_FORMULAS) {
            *link = NULL;
            cx->host->release(cx->memo->host_state, kept);
            break;
        }
    }
    return NULL;
}

/* Copies a formula and its program to the memo. If the host has no memory, only time is lost. */
static void keep(stern_context *cx, stern_text text, const stern_program *program)
{
    size_t steps = 0;
    size_t limbs = 0;

    for (const stern_program_step *step = program->first; step != NULL; step = step->next, steps++)
        limbs += (size_t)step->digits.size;

    kept_formula *kept =
        cx->host->allocate(cx->memo->host_state, sizeof *kept + steps * sizeof(stern_program_step) +
                                                     limbs * sizeof(mp_limb_t) + text.size);
    if (kept == NULL)
        return;

    stern_program_step *copy = kept->steps;
    mp_limb_t *unused = (mp_limb_t *)(kept->steps + steps);

    for (const stern_program_step *step = program->first; step != NULL; step = step->next, copy++) {
        *copy = *step;
        copy->next = step->next != NULL ? copy + 1 : NULL;
        copy->digits.limbs = unused;
        stern_nat_copy(&copy->digits, &step->digits);
        unused += step->digits.size;
    }
    kept->text = (stern_text){memcpy(unused, text.data, text.size), text.size};
    kept->program = *program;
    kept->program.first = kept->steps;
    kept->is_polynomial = stern_expand(cx, program, &kept->polynomial);
    put_first(cx->memo, &kept->block);
}

bool stern_evaluate(stern_context *cx, stern_text formula, const stern_int *x, const stern_int *y,
                    stern_value *result)
{
    const kept_formula *kept = cx->memo != NULL ? recall(cx, formula) : NULL;

    if (kept != NULL && kept->is_polynomial && x->size <= STERN_MAX_POLYNOMIAL_LIMBS)
        return stern_polynomial_value(cx, &kept->polynomial, x, result);

    const stern_spelling text = {"formula", stern_read(cx, formula), .is_formula = true};
    const stern_int variables[] = {*x, y != NULL ? *y : *x};
    stern_program parsed;
    const stern_program *program = kept != NULL ? &kept->program : &parsed;

    if (kept == NULL && !stern_parse_formula(&text, &parsed))
        return false;
    if (kept == NULL && cx->memo != NULL)
        keep(cx, formula, &parsed);
    if (program->uses_y && y == NULL)
        return STERN_FAIL(cx, STERN_MALFORMED, "Pass x and y, or use only x.",
                          "formula has the variable y, but the call has no third argument: %s",
                          stern_quote(text.start, false).text);
    return cx->status == STERN_OK && stern_run_program(&text, program, variables, result);
}
