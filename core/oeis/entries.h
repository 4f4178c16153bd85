/*
 * Finding the sequences in the OEIS's file stripped and in its internal format.
 *
 * In stripped, a sequence is one line: its A-number and its terms. In the internal format it is a
 * run of lines "%X Annnnnn text", with its terms on up to three of them.
 */
#ifndef STERN_OEIS_ENTRIES_H
#define STERN_OEIS_ENTRIES_H

#include "oeis/file.h"

typedef struct stern_a_number {
    char text[1 + STERN_MAX_A_DIGITS];
    int size;
} stern_a_number;

/* Some lines, each read up to its first term. */
typedef struct stern_term_lines {
    int count;
    stern_lines at[3];
} stern_term_lines;

typedef struct stern_entry {
    stern_a_number id;
    stern_term_lines plain;     /* on %S, %T and %U, or in stripped */
    stern_term_lines with_sign; /* on %V, %W and %X */
    bool is_stripped;
    bool has_offset;
    stern_lines offset; /* read up to its number */
} stern_entry;

/* A position between two entries. */
typedef struct stern_entries {
    stern_lines lines;
    bool has_line; /* whether those stand at the start of a line, and not at the end */
    bool is_internal;
} stern_entries;

/* Fails for a file that has something in it, but neither format. */
bool stern_open_entries(stern_context *cx, stern_text content, stern_entries *entries);

/* False at the end of the file, and on failure. Terms and offsets are not looked at. */
bool stern_next_entry(stern_entries *entries, stern_entry *entry);

#endif
