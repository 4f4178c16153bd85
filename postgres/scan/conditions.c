/* Recognising the clauses that a set can take over, and giving their operands to the core. */
#include "postgres.h"

#include "access/stratnum.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/array.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "scan.h"

static Expr *without_labels(Expr *expression)
{
    while (IsA(expression, RelabelType))
        expression = ((RelabelType *)expression)->arg;
    return expression;
}

static bool is_exact_cast(Oid function_id)
{
    return function_id == F_INT8_INT4 || function_id == F_NUMERIC_INT4 ||
           function_id == F_NUMERIC_INT8;
}

static bool is_rounding_cast(Oid function_id)
{
    return function_id == F_FLOAT8_INT4 || function_id == F_FLOAT8_INT8 ||
           function_id == F_FLOAT8_NUMERIC;
}

/* Whether the expression is one of the set's columns, perhaps cast to meet a wider operand. */
static bool parse_column(const stern_function *function, int varno, Expr *expression,
                         stern_pg_condition *condition)
{
    expression = without_labels(expression);
    condition->is_rounded = false;
    if (IsA(expression, FuncExpr)) {
        const FuncExpr *cast = (FuncExpr *)expression;

        condition->is_rounded = is_rounding_cast(cast->funcid);
        if (!condition->is_rounded && !is_exact_cast(cast->funcid))
            return false;
        expression = linitial(cast->args);
    }
    if (!IsA(expression, Var))
        return false;

    const Var *var = (Var *)expression;
    condition->column = var->varattno - 1;
    return (int)var->varno == varno && var->varlevelsup == 0 && var->varattno >= 1 &&
           var->varattno <= stern_column_count(function);
}

/* What the operator means in the default order of the column's type, or 0. */
static stern_operator relation_of(Oid operator_id, Oid column_type, bool column_is_right)
{
    static const stern_operator relations[BTMaxStrategyNumber + 1] = {
        [BTLessStrategyNumber] = STERN_LT,
        [BTLessEqualStrategyNumber] = STERN_LE,
        [BTEqualStrategyNumber] = STERN_EQ,
        [BTGreaterEqualStrategyNumber] = STERN_GE,
        [BTGreaterStrategyNumber] = STERN_GT};
    Oid family = lookup_type_cache(column_type, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
    int strategy = get_op_opfamily_strategy(operator_id, family);

    return relations[column_is_right && strategy != 0 ? BTMaxStrategyNumber + 1 - strategy
                                                      : strategy];
}

static bool is_number(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID || type == NUMERICOID ||
           type == FLOAT4OID || type == FLOAT8OID;
}

/* The parts of an operator's or a function's call. */
typedef struct comparison {
    Oid operator_id;
    Oid function_id;
    Oid collation;
    List *sides;
} comparison;

static comparison parts_of(Expr *clause)
{
    if (IsA(clause, OpExpr)) {
        const OpExpr *op = (OpExpr *)clause;

        return (comparison){op->opno, get_opcode(op->opno), op->inputcollid, op->args};
    }
    if (IsA(clause, ScalarArrayOpExpr) && ((ScalarArrayOpExpr *)clause)->useOr) {
        const ScalarArrayOpExpr *any = (ScalarArrayOpExpr *)clause;

        return (comparison){any->opno, InvalidOid, any->inputcollid, any->args};
    }
    if (IsA(clause, FuncExpr)) {
        const FuncExpr *call = (FuncExpr *)clause;

        return (comparison){InvalidOid, call->funcid, call->inputcollid, call->args};
    }
    return (comparison){.sides = NIL};
}

bool stern_pg_parse_condition(const stern_function *function, int varno, Expr *clause,
                              stern_pg_condition *condition)
{
    comparison parts = parts_of(clause);

    if (list_length(parts.sides) != 2)
        return false;

    bool is_right = !parse_column(function, varno, linitial(parts.sides), condition);
    condition->is_list = IsA(clause, ScalarArrayOpExpr);
    if (is_right &&
        (condition->is_list || !parse_column(function, varno, lsecond(parts.sides), condition)))
        return false;

    condition->operand = list_nth(parts.sides, !is_right);
    condition->operand_type = exprType((Node *)condition->operand);
    if (condition->is_list)
        condition->operand_type = get_base_element_type(condition->operand_type);
    if (!OidIsValid(condition->operand_type))
        return false;
    condition->operand_type = getBaseType(condition->operand_type);

    condition->is_like = parts.function_id == F_TEXTLIKE;
    if (!is_right && (condition->is_like || parts.function_id == F_STARTS_WITH))
        condition->relation = STERN_PREFIX;
    else
        condition->relation =
            relation_of(parts.operator_id, exprType(list_nth(parts.sides, is_right)), is_right);
    if (!(function->takes[condition->column] & condition->relation))
        return false;

    if (function->columns[condition->column].type != STERN_TEXT)
        return is_number(condition->operand_type);
    return condition->operand_type == TEXTOID && !condition->is_list &&
           OidIsValid(parts.collation) && get_collation_isdeterministic(parts.collation);
}

/* The operand is evaluated once for each scan, so it must not change from row to row. */
bool stern_pg_takes(const stern_pg_set *set, RestrictInfo *clause, stern_pg_condition *condition)
{
    int relid = (int)set->rel->relid;

    return set->may_seek && !clause->pseudoconstant &&
           stern_pg_parse_condition(set->function, relid, clause->clause, condition) &&
           !bms_is_member(relid, pull_varnos(set->root, (Node *)condition->operand)) &&
           !contain_volatile_functions((Node *)condition->operand);
}

static bool read_operand(stern_context *cx, const stern_pg_condition *condition, Datum value,
                         bool is_null, stern_operand *operand)
{
    static const stern_field field = {"an operand", STERN_INTEGER};
    Oid type = condition->operand_type;
    stern_value whole;

    *operand = (stern_operand){.is_null = true};
    if (is_null)
        return true;
    if (type == NUMERICOID)
        return stern_pg_numeric_operand(cx, value, operand);
    if (type == FLOAT4OID || type == FLOAT8OID)
        return stern_float_operand(
            cx, type == FLOAT4OID ? DatumGetFloat4(value) : DatumGetFloat8(value),
            condition->is_rounded, operand);
    if (!stern_pg_read(cx, &field, type, value, &whole))
        return false;
    *operand = stern_integer_operand(whole.integer);
    return true;
}

bool stern_pg_narrow(stern_context *cx, stern_query *query, const stern_pg_condition *condition,
                     Datum value, bool is_null)
{
    Oid type = condition->operand_type;

    if (is_null) {
        query->is_empty = true;
        return true;
    }
    if (type == TEXTOID) {
        stern_text text = stern_pg_bytes(value);

        stern_query_match(query, condition->is_like
                                     ? stern_pattern_before(text, "%_\\")
                                     : (stern_pattern){text, condition->relation == STERN_EQ});
        return true;
    }

    Datum *members = &value;
    bool *nulls = &is_null;
    int count = 1;
    if (condition->is_list) {
        ArrayType *array = DatumGetArrayTypeP(value);
        int16 length;
        bool by_value;
        char alignment;

        get_typlenbyvalalign(ARR_ELEMTYPE(array), &length, &by_value, &alignment);
        deconstruct_array(array, ARR_ELEMTYPE(array), length, by_value, alignment, &members, &nulls,
                          &count);
    }

    stern_operand *operands = stern_allocate(cx, (size_t)count * sizeof *operands);
    if (operands == NULL)
        return false;
    for (int k = 0; k < count; k++)
        if (!read_operand(cx, condition, members[k], nulls[k], &operands[k]))
            return false;
    return stern_query_compare(cx, query, condition->column, condition->relation, operands,
                               (size_t)count);
}
