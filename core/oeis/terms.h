/* Checking and reading the terms of an entry, which stand between commas on its lines. */
#ifndef STERN_OEIS_TERMS_H
#define STERN_OEIS_TERMS_H

#include "oeis/entries.h"
#include "oeis/integers.h"

/* A position in a file, up to which every entry has been checked. Zero it before opening it. */
typedef struct stern_checked_entries {
    stern_entries entries;
    bool has_final_comma;   /* Some line of stripped has ended in a comma. */
    bool lacks_final_comma; /* Some line of stripped has not. */

    /*
     * This is the text of the latest entry's terms, from the comma before the first to the comma
     * after the last, if it is written as the OEIS writes a line of stripped. There is then no
     * blank, plus sign or leading zero, and the 16 bytes after it can be read. Otherwise the size
     * is 0.
     */
    stern_text plain;
} stern_checked_entries;

/* This is like stern_next_entry, but also fails if the entry has a bad term or a bad offset. */
bool stern_next_checked_entry(stern_checked_entries *checked, stern_entry *entry);

/* Steps over an integer and the blanks after it. Fails unless a comma follows, or the line ends. */
bool stern_scan_field(stern_lines *line, const char *part, stern_oeis_integer *field);

/* A cursor moves the positions in an entry's lines from term to term. */
typedef struct stern_term_cursor {
    stern_lines *line; /* This is the line of the latest term. */
    stern_lines *end;
} stern_term_cursor;

/* Returns a cursor that is before the first term of an entry, which must have been checked. */
stern_term_cursor stern_terms_of(stern_entry *entry);

/* Moves to the next term. Returns false after the last one, and on failure. */
static inline bool stern_next_term(stern_term_cursor *cursor, stern_oeis_integer *term)
{
    for (; cursor->line != cursor->end; cursor->line++) {
        stern_reader *reader = &cursor->line->reader;

        while (reader->current == ',' || stern_is_blank(reader->current))
            stern_advance(reader);
        if (!stern_ends_data(reader->current))
            return stern_scan_integer(cursor->line, "term", term);
    }
    return false;
}

#endif
