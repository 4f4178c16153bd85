/* SQL's arithmetic operators on integers of any size, for a host that has no exact ones. */
#include "arithmetic/integer.h"
#include "stern_operators.h"

bool stern_operate(stern_context *cx, stern_operation operation, const stern_int *a,
                   const stern_int *b, stern_value *result)
{
    const stern_int opposite = stern_int_negated(*b);
    stern_int *x = &result->integer;
    stern_int rest;

    *result = stern_integer_value(*a);
    if (operation == STERN_ADD || operation == STERN_SUBTRACT)
        return stern_int_plus(cx, "the result", x, operation == STERN_ADD ? b : &opposite);
    if (operation == STERN_MULTIPLY)
        return stern_int_times(cx, "the result", x, b);
    if (b->size == 0) {
        *result = stern_null_value();
        return true;
    }
    if (!stern_int_divide(cx, x, b, &rest))
        return false;
    if (operation == STERN_MODULO)
        *x = rest;
    return true;
}
