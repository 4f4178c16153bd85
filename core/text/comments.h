/* The comments that a list of digits may have when it is pasted from source code. */
#ifndef STERN_COMMENTS_H
#define STERN_COMMENTS_H

#include "text/characters.h"

/* Steps over padding and over comments in the style of C or Python. Returns whether it moved. */
bool stern_skip_comments(stern_reader *reader);

/*
 * These are like stern_skip_comments, but stop at an error cell. The second also stops at a
 * directive.
 */
bool stern_skip_comments_to_error_cell(stern_reader *reader);
bool stern_skip_comments_in_list(stern_reader *reader);

/*
 * Returns whether the reader is at a directive, which is a line for C's preprocessor or an
 * attribute of Rust. A directive starts with # as a Python comment does, but it can add or remove
 * digits.
 */
bool stern_is_at_directive(stern_reader reader);

/* Returns whether the reader is at a spreadsheet's error cell, such as #N/A. */
bool stern_is_at_error_cell(stern_reader reader);

#endif
