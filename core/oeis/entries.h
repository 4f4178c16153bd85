/*
 * Finding the sequences in the OEIS's file stripped and in its internal format.
 *
 * In stripped, each sequence is one line, which has its A-number and then its terms:
 *
 *     A000040 ,2,3,5,7,
 *
 * In the internal format, each sequence is a run of lines that start with a tag and the A-number.
 * The tags %S, %T and %U mark up to three lines of terms, and %O marks the index of the first term:
 *
 *     %I A000040
 *     %S A000040 2,3,5,7
 *     %O A000040 1,1
 *
 * The page oeis.org/A000040/internal prints one entry in the same way, but without the A-numbers.
 * Only the first entry of a file may be written so, because several could not be told apart.
 *
 * The internal format may have prose around its entries, so one content cannot mix the two formats.
 */
#ifndef STERN_OEIS_ENTRIES_H
#define STERN_OEIS_ENTRIES_H

#include "oeis/diagnosis.h"

/* These are the lines that hold an entry's terms. Each position is at the line's first term. */
typedef struct stern_term_lines {
    int count;
    stern_lines at[3];
} stern_term_lines;

typedef struct stern_entry {
    stern_a_number id;          /* The size is 0 if the entry's lines have no A-number. */
    stern_term_lines plain;     /* These are %S, %T and %U, or a line of stripped. */
    stern_term_lines with_sign; /* These are %V, %W and %X, which take precedence. */
    bool has_offset;
    stern_lines offset; /* This is at the number on the line %O. */
} stern_entry;

/* This is a position between two entries. */
typedef struct stern_entries {
    stern_lines lines;
    bool has_line; /* The position is at the start of a line, and not at the end of the file. */
    bool is_internal;
    bool next_is_unnumbered; /* The lines of the next entry have no A-number. */
} stern_entries;

/* Detects the format of the content, and sets the position to just before the first entry. */
bool stern_open_entries(stern_context *cx, stern_text content, stern_oeis_format format,
                        stern_entries *entries);

/*
 * Finds the lines of the next entry, but does not read its terms or its offset. Returns false at
 * the end of the file, and on failure.
 */
bool stern_next_entry(stern_entries *entries, stern_entry *entry);

/* Steps over "%X " and returns the letter, or returns 0. */
int32_t stern_scan_tag(stern_reader *reader);

/*
 * Fails if a line without a tag, in the internal format, starts with an A-number. It may then be a
 * line of stripped or names, and skipping it would lose an entry. A page's heading, which comes
 * before all the tags, may be an A-number by itself.
 */
bool stern_check_prose(const stern_lines *line, bool is_heading);

/*
 * Fails if the line has the tag %I and then the tag %S. Such a line is an entry that has lost its
 * line breaks, and skipping it would silently lose the entry.
 */
bool stern_check_line_breaks(stern_lines line);

#endif
