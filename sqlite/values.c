/* Conversions between SQLite's values and the core's. */
#include <float.h>
#include <string.h>

#include "stern_assert.h"
#include "values.h"

#define BYTES_HINT                                                                                 \
    "For unsigned big-endian bytes, pass '0x' || hex(x). That misreads a signed or offset "        \
    "encoding, so bind such an integer as text. For the bytes of a text, pass CAST(x AS TEXT)."

bool stern_sqlite_any_null(int count, sqlite3_value **values)
{
    for (int k = 0; k < count; k++)
        if (sqlite3_value_type(values[k]) == SQLITE_NULL)
            return true;
    return false;
}

bool stern_sqlite_values_are_identical(sqlite3_value *kept, sqlite3_value *given)
{
    int type = sqlite3_value_type(kept);

    if (type != sqlite3_value_type(given))
        return false;
    if (type == SQLITE_INTEGER)
        return sqlite3_value_int64(kept) == sqlite3_value_int64(given);
    if (type != SQLITE_TEXT && type != SQLITE_BLOB)
        return sqlite3_value_double(kept) == sqlite3_value_double(given);

    /*
     * Asking for a size converts text to UTF-8, so the given bytes can then be read as a BLOB.
     * Reading them as text would make SQLite copy a bound parameter, just to add a terminator.
     */
    int size = sqlite3_value_bytes(kept);
    if (size != sqlite3_value_bytes(given))
        return false;
    if (size == 0)
        return true;

    const void *first = type == SQLITE_TEXT ? sqlite3_value_text(kept) : sqlite3_value_blob(kept);
    const void *second = sqlite3_value_blob(given);
    return first != NULL && second != NULL && memcmp(first, second, (size_t)size) == 0;
}

static bool reject(stern_context *cx, const stern_field *argument, int type)
{
    return stern_reject_type(cx, argument,
                             type == SQLITE_INTEGER ? "INTEGER"
                             : type == SQLITE_FLOAT ? "REAL"
                                                    : "BLOB");
}

bool stern_sqlite_bytes(stern_context *cx, sqlite3_value *value, int type, stern_text *text)
{
    if (type == SQLITE_BLOB && sqlite3_value_bytes(value) == 0) {
        *text = (stern_text){"", 0};
        return true;
    }
    text->data = type == SQLITE_BLOB ? sqlite3_value_blob(value) : sqlite3_value_text(value);
    if (text->data == NULL)
        return stern_sqlite_fail_for_memory(cx);
    text->size = (size_t)sqlite3_value_bytes(value);
    return true;
}

static bool read_integer(stern_context *cx, const stern_field *argument, sqlite3_value *value,
                         int type, stern_int *x)
{
    stern_text text;

    switch (type) {
    case SQLITE_FLOAT:
        return stern_int_from_float(cx, argument->name, sqlite3_value_double(value), DBL_MANT_DIG,
                                    x);
    case SQLITE_TEXT:
        return stern_sqlite_bytes(cx, value, type, &text) &&
               stern_int_from_text(cx, argument->name, text, x);
    default:
        return stern_reject_type_with(
            cx, argument, "BLOB",
            sqlite3_value_bytes(value) == 8 || sqlite3_value_bytes(value) == 4
                ? "Python binds a NumPy integer as such a BLOB: pass int(x) or to_sql(x). "
                  "Otherwise: " BYTES_HINT
                : BYTES_HINT);
    }
}

bool stern_sqlite_read_int64(stern_context *cx, const stern_field *argument, int64_t value,
                             stern_value *out)
{
    *out = (stern_value){.type = argument->type, .int64 = value};
    if (argument->type == STERN_INTEGER)
        return stern_int_from_int64(cx, value, &out->integer);
    return argument->type == STERN_INT64 || reject(cx, argument, SQLITE_INTEGER);
}

bool stern_sqlite_read_one(stern_context *cx, const stern_field *argument, sqlite3_value *value,
                           stern_value *out)
{
    int type = sqlite3_value_type(value);
    stern_int width;

    STERN_ASSERT(type != SQLITE_NULL);
    if (type == SQLITE_INTEGER)
        return stern_sqlite_read_int64(cx, argument, sqlite3_value_int64(value), out);
    if (type == SQLITE_FLOAT && argument->takes_fraction)
        return stern_number_from_float(cx, argument->name, sqlite3_value_double(value),
                                       DBL_MANT_DIG, out);
    out->type = argument->type;
    if (argument->type == STERN_INTEGER)
        return read_integer(cx, argument, value, type, &out->integer);
    if (argument->type == STERN_INT64)
        return read_integer(cx, argument, value, type, &width) &&
               stern_int_to_width(cx, argument->name, &width, &out->int64);
    if (type == SQLITE_TEXT || (type == SQLITE_BLOB && argument->type == STERN_FILE))
        return stern_sqlite_bytes(cx, value, type, &out->text);
    return reject(cx, argument, type);
}

bool stern_sqlite_read(stern_context *cx, const stern_function *function, int count,
                       sqlite3_value **values, stern_value *arguments)
{
    for (int k = 0; k < STERN_MAX_ARGUMENTS; k++) {
        arguments[k].type = STERN_NULL;
        if (k < count &&
            !stern_sqlite_read_one(cx, &function->arguments[k], values[k], &arguments[k]))
            return false;
    }
    return true;
}

/*
 * Writes a digit and a comma, and returns the end. This runs for every digit of a list, so it
 * avoids snprintf, and it also avoids a branch on the sign, which would be unpredictable.
 */
static char *write_json_member(char *at, int digit)
{
    int magnitude = digit < 0 ? -digit : digit;
    int length = 1;

    /* The minus sign is always written, but it is overwritten unless the digit is negative. */
    *at = '-';
    at += digit < 0;
    for (int rest = magnitude; rest > 9; rest /= 10)
        length++;
    at[length] = ',';
    for (int k = length - 1; k > 0; k--, magnitude /= 10)
        at[k] = (char)('0' + magnitude % 10);
    at[0] = (char)('0' + magnitude);
    return at + length + 1;
}

static bool format_json_array(stern_context *cx, stern_digits digits, stern_text *text)
{
    /* Each digit takes at most this many bytes, and one more element holds the brackets. */
    char *json = stern_allocate_array(cx, digits.count + 1, strlen("-32767,"));

    if (json == NULL)
        return false;

    char *at = json;
    *at++ = '[';
    for (size_t k = 0; k < digits.count; k++)
        at = write_json_member(at, digits.data[k]);
    if (digits.count > 0)
        at--; /* The bracket replaces the last comma. */
    *at++ = ']';
    *text = (stern_text){json, (size_t)(at - json)};
    return true;
}

void stern_sqlite_return(sqlite3_context *call, stern_context *cx, const stern_value *value)
{
    if (value->type == STERN_NULL || stern_sqlite_return_plain(call, value))
        return;

    STERN_ASSERT(value->type == STERN_INTEGER || value->type == STERN_DIGITS);

    stern_mark mark = cx->top;
    stern_text text;
    int64_t small;

    if (value->type == STERN_INTEGER && stern_int_to_int64(&value->integer, &small))
        sqlite3_result_int64(call, small);
    else if (value->type == STERN_INTEGER ? stern_int_to_text(cx, &value->integer, &text)
                                          : format_json_array(cx, value->digits, &text))
        sqlite3_result_text(call, text.data, (int)text.size, SQLITE_TRANSIENT);
    else
        stern_sqlite_report(call, cx);
    stern_release(cx, &mark);
}
