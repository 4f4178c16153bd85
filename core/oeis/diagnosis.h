/* Reporting a bad line of an OEIS file. */
#ifndef STERN_OEIS_DIAGNOSIS_H
#define STERN_OEIS_DIAGNOSIS_H

#include "oeis/lines.h"

/* Fails at the reader's position. The message says "line N is not ..., as its PART PROBLEM". */
bool stern_fail_line(const stern_lines *lines, const char *part, const char *problem);

/* Does the same, with the caller's hint. */
bool stern_fail_line_with(const stern_lines *lines, const char *part, const char *problem,
                          const char *hint);

#define STERN_MIXED_FORMATS_HINT                                                                   \
    "Pass the internal format and lines of stripped or names in separate calls."

#endif
