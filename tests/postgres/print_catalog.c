/* Prints the arguments of each function in the core's catalog, as one JSON object for each line. */
#include <stdio.h>

#include "stern_catalog.h"

static const char *type_name(stern_type type)
{
    switch (type) {
    case STERN_INT64:
        return "STERN_INT64";
    case STERN_INTEGER:
        return "STERN_INTEGER";
    case STERN_TEXT:
        return "STERN_TEXT";
    case STERN_FILE:
        return "STERN_FILE";
    default:
        return "unknown";
    }
}

int main(void)
{
    for (const stern_function *function = stern_catalog; function->name != NULL; function++) {
        printf("{\"name\": \"%s\", \"last_is_optional\": %s, \"arguments\": [", function->name,
               function->last_is_optional ? "true" : "false");
        for (int k = 0; k < stern_argument_count(function); k++)
            printf("%s[\"%s\", \"%s\"]", k > 0 ? ", " : "", function->arguments[k].name,
                   type_name(function->arguments[k].type));
        printf("]}\n");
    }
    return 0;
}
