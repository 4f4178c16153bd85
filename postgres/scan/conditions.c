/*
 * Recognizes the clauses that a set can seek by. An operator is identified by its place in a B-tree
 * operator family, and a function by its OID, so a user's operator of the same name is left alone.
 */
#include "postgres.h"

#include "access/stratnum.h"
#include "nodes/nodeFuncs.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "scan.h"

/* Returns the function that an expression calls, or InvalidOid if it is not a call. */
static Oid function_of(const Expr *expression)
{
    return IsA(expression, FuncExpr) ? ((const FuncExpr *)expression)->funcid : InvalidOid;
}

/* Strips the casts that the parser adds to compare integers of two types. They change no value. */
static Expr *without_exact_casts(Expr *expression)
{
    Oid cast = function_of(expression);

    if (IsA(expression, RelabelType))
        return without_exact_casts(((RelabelType *)expression)->arg);
    if (cast == F_INT8_INT4 || cast == F_NUMERIC_INT4 || cast == F_NUMERIC_INT8)
        return without_exact_casts(linitial(((FuncExpr *)expression)->args));
    return expression;
}

/* Strips a cast to double precision. The core can find all the integers that round to a value. */
static Expr *without_rounding_cast(Expr *expression)
{
    Oid cast = function_of(expression);

    if (cast == F_FLOAT8_INT4 || cast == F_FLOAT8_INT8 || cast == F_FLOAT8_NUMERIC)
        return linitial(((FuncExpr *)expression)->args);
    return expression;
}

int stern_pg_column_of(const stern_function *function, int varno, Expr *expression)
{
    const Var *var = (Var *)without_exact_casts(expression);

#if PG_VERSION_NUM >= 160000
    /*
     * Under grouping sets, the planner wraps a view's columns in PlaceHolderVars. One that no outer
     * join can set to NULL has the value of its expression, so an index scan ignores it too.
     */
    const PlaceHolderVar *holder = (const PlaceHolderVar *)var;

    if (IsA(holder, PlaceHolderVar) && holder->phlevelsup == 0 &&
        bms_is_empty(holder->phnullingrels))
        return stern_pg_column_of(function, varno, holder->phexpr);
#endif
    return IsA(var, Var) && (int)var->varno == varno && var->varlevelsup == 0 &&
                   var->varattno >= 1 && var->varattno <= stern_column_count(function)
               ? var->varattno - 1
               : -1;
}

stern_operator stern_pg_comparison_of(Oid operator_id, Oid type)
{
    static const stern_operator comparisons[BTMaxStrategyNumber + 1] = {
        [BTLessStrategyNumber] = STERN_LT,
        [BTLessEqualStrategyNumber] = STERN_LE,
        [BTEqualStrategyNumber] = STERN_EQ,
        [BTGreaterEqualStrategyNumber] = STERN_GE,
        [BTGreaterStrategyNumber] = STERN_GT};

    return comparisons[get_op_opfamily_strategy(
        operator_id, lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY)->btree_opf)];
}

static bool is_number(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID || type == NUMERICOID ||
           type == FLOAT4OID || type == FLOAT8OID;
}

/* Presents an operator, "operator ANY (array)" or a function call as an OpExpr. */
static OpExpr as_operator(Expr *clause)
{
    const ScalarArrayOpExpr *any = (ScalarArrayOpExpr *)clause;
    const FuncExpr *call = (FuncExpr *)clause;

    if (IsA(clause, OpExpr))
        return *(OpExpr *)clause;
    if (IsA(clause, ScalarArrayOpExpr) && any->useOr)
        return (OpExpr){.opno = any->opno, .inputcollid = any->inputcollid, .args = any->args};
    if (IsA(clause, FuncExpr))
        return (OpExpr){
            .opfuncid = call->funcid, .inputcollid = call->inputcollid, .args = call->args};
    return (OpExpr){.args = NIL};
}

static bool parse_comparison(const stern_function *function, int varno, Expr *clause,
                             stern_pg_condition *condition)
{
    OpExpr op = as_operator(clause);

    if (list_length(op.args) != 2)
        return false;

    /* The column may be on either side, except in ANY and in a test for a prefix. */
    bool is_array = IsA(clause, ScalarArrayOpExpr);
    bool is_left =
        stern_pg_column_of(function, varno, without_rounding_cast(linitial(op.args))) >= 0;
    Expr *side = is_left ? linitial(op.args) : lsecond(op.args);
    Expr *value = is_left ? lsecond(op.args) : linitial(op.args);
    Oid type = exprType((Node *)value);

    condition->column = stern_pg_column_of(function, varno, without_rounding_cast(side));
    condition->is_like = op.opfuncid == F_TEXTLIKE;
    if (condition->column < 0 || (is_array && !is_left))
        return false;
    if (is_left && (condition->is_like || op.opfuncid == F_STARTS_WITH))
        condition->comparison = STERN_PREFIX;
    else
        condition->comparison = stern_pg_comparison_of(is_left ? op.opno : get_commutator(op.opno),
                                                       exprType((Node *)side));

    /* A set that can seek to a lower bound also does so for an equality. */
    unsigned accepted = function->columns[condition->column].pushable_operators;
    condition->is_partial = !(accepted & condition->comparison);
    if (condition->is_partial && !(condition->comparison == STERN_EQ && (accepted & STERN_GE)))
        return false;

    if (is_array) {
        type = get_base_element_type(type);
    } else if (is_number(type)) {
        value = without_exact_casts(value);
        type = exprType((Node *)value);
    }

    stern_pg_operand *operand = palloc(sizeof *operand);
    *operand = (stern_pg_operand){value, NULL, OidIsValid(type) ? getBaseType(type) : type,
                                  is_array, without_rounding_cast(side) != side};
    condition->operands = list_make1(operand);
    condition->has_array = is_array;
    if (function->columns[condition->column].type != STERN_TEXT)
        return is_number(operand->type);

    /* The core compares bytes, which is correct only for a deterministic collation. */
    return operand->type == TEXTOID && !is_array && OidIsValid(op.inputcollid) &&
           get_collation_isdeterministic(op.inputcollid);
}

/*
 * The parser turns "n IN (a, b)" into an OR if a and b are columns. An OR is therefore accepted if
 * all its arms compare the same integer column in the same way.
 */
bool stern_pg_parse_condition(const stern_function *function, int varno, Expr *clause,
                              stern_pg_condition *condition)
{
    if (!is_orclause(clause))
        return parse_comparison(function, varno, clause, condition);

    List *arms = ((BoolExpr *)clause)->args;
    stern_pg_condition arm;

    if (!parse_comparison(function, varno, linitial(arms), condition) ||
        function->columns[condition->column].type == STERN_TEXT)
        return false;
    for (int k = 1; k < list_length(arms); k++) {
        if (!parse_comparison(function, varno, list_nth(arms, k), &arm) ||
            arm.column != condition->column || arm.comparison != condition->comparison)
            return false;
        condition->operands = list_concat(condition->operands, arm.operands);
        condition->has_array |= arm.has_array;
    }
    return true;
}
