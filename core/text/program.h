/*
 * A program is an expression or a formula after it has been parsed. Its steps are in postfix order,
 * so x^2 - 19 becomes x, 2, raise, 19, subtract. They run on a stack of exact fractions.
 */
#ifndef STERN_PROGRAM_H
#define STERN_PROGRAM_H

#include "text/integer_literal.h"

typedef enum stern_instruction {
    STERN_DO_NOTHING,
    STERN_PUSH_NUMBER,
    STERN_PUSH_X,
    STERN_PUSH_Y,
    STERN_DO_NEGATE,
    STERN_DO_ADD, /* This and all that follow take two operands. */
    STERN_DO_SUBTRACT,
    STERN_DO_MULTIPLY,
    STERN_DO_DIVIDE,
    STERN_DO_FLOOR_DIVIDE,
    STERN_DO_REMAINDER,
    STERN_DO_SHIFT,
    STERN_DO_RAISE
} stern_instruction;

typedef struct stern_program_step {
    struct stern_program_step *next;
    stern_instruction instruction;

    /*
     * STERN_PUSH_NUMBER pushes digits * 10^zeros. The power is left until then, so that a short
     * text never makes a large program.
     */
    int32_t zeros;
    stern_int digits;
} stern_program_step;

typedef struct stern_program {
    const stern_program_step *first;
    int depth; /* This is the most values that are on the stack at once. */
    bool uses_y;
} stern_program;

/*
 * Runs the program of a text. variables holds x and y, as far as the program uses them. The result
 * may share their memory, or the program's.
 *
 * A formula whose value is not an integer gives STERN_NULL. In an integer expression, any step
 * whose value is not an integer is a failure.
 */
bool stern_run_program(const stern_spelling *text, const stern_program *program,
                       const stern_int *variables, stern_value *result);

#endif
