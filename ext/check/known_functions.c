#include "check/known_functions.h"

static const algt_known_function known_functions[] = {
    /* Ours. The few that return other BLOBs, such as algt_pack, need no entry. */
    {" rat rat_abs rat_add rat_approx rat_avg rat_between rat_ceil rat_den rat_div rat_eval "
     "rat_exp rat_floor rat_from_bytes rat_from_json rat_from_real rat_inv rat_ln rat_log "
     "rat_median rat_mod rat_mul rat_neg rat_num rat_numeric rat_parse rat_percentile rat_pow "
     "rat_product rat_quantize rat_round rat_sqrt rat_sub rat_sum rat_trunc rat_try rat_var_pop "
     "rat_var_samp "
     "algt algt_add algt_and algt_binomial algt_cons algt_div algt_double algt_exp2 "
     "algt_factorial algt_from_bytes algt_from_term algt_gcd algt_i algt_lcm algt_left algt_log2 "
     "algt_mod algt_modinv algt_mul algt_next_prime algt_o algt_or algt_popcount algt_pow "
     "algt_powmod algt_pred algt_right algt_root algt_shl algt_shr algt_sqrt algt_sub algt_succ "
     "algt_un_d algt_un_i algt_un_o algt_un_s algt_unpack algt_xor "
     "cw_decode cw_decode_signed cw_encode cw_encode_signed cw_next ",
     .kinds = ALGT_MAY_BE_STORED},
    {" rat_check rat_cmp rat_decimal rat_error rat_format rat_guard rat_int rat_mark rat_mixed "
     "rat_real rat_sign rat_text "
     "algt_bit algt_cmp algt_dot algt_int algt_is_prime algt_jacobi algt_term algt_text "
     "algt_version ",
     .kinds = ALGT_MAY_BE_PLAIN},

    /* SQLite's, where they do no harm. coalesce, ifnull and iif are compiled to branches. */
    {" count typeof hex length octet_length quote instr random changes total_changes "
     "last_insert_rowid row_number rank dense_rank percent_rank cume_dist pi "
     "-> ->> json_extract json_array_length json_type json_valid ",
     .kinds = ALGT_MAY_BE_PLAIN},
    {" substr substring ", .passes = ALGT_PASSES_PLAIN},
    {" first_value last_value nth_value ", .passes = ALGT_PASSES_FIRST},
    {" nullif ", .passes = ALGT_PASSES_FIRST, .compares = true},
    {" min max ", .passes = ALGT_PASSES_ANY, .compares = true},

    /* SQLite's, where they take a BLOB for text, for 0 or for NULL. */
    {" sum total ", ALGT_MAY_BE_PLAIN, .remedy = "rat_sum(x)"},
    {" avg ", ALGT_MAY_BE_PLAIN, .remedy = "rat_avg(x)"},
    {" median ", ALGT_MAY_BE_PLAIN, .remedy = "rat_median(x)"},
    {" percentile percentile_cont percentile_disc ", ALGT_MAY_BE_PLAIN,
     .remedy = "rat_percentile(x, p)"},
    {" round ", ALGT_MAY_BE_PLAIN, .remedy = "rat_round(x, places)"},
    {" abs ", ALGT_MAY_BE_PLAIN, .remedy = "rat_abs(x)"},
    {" sign ", ALGT_MAY_BE_PLAIN, .remedy = "rat_sign(x)"},
    {" floor ", ALGT_MAY_BE_PLAIN, .remedy = "rat_floor(x)"},
    {" ceil ceiling ", ALGT_MAY_BE_PLAIN, .remedy = "rat_ceil(x)"},
    {" trunc ", ALGT_MAY_BE_PLAIN, .remedy = "rat_trunc(x)"},
    {" mod ", ALGT_MAY_BE_PLAIN, .remedy = "rat_mod(x, y)"},
    {" pow power ", ALGT_MAY_BE_PLAIN, .remedy = "rat_pow(x, y)"},
    {" sqrt ", ALGT_MAY_BE_PLAIN, .remedy = "rat_sqrt(x, places)"},
    {" exp ", ALGT_MAY_BE_PLAIN, .remedy = "rat_exp(x, places)"},
    {" ln ", ALGT_MAY_BE_PLAIN, .remedy = "rat_ln(x, places)"},
    {" log log2 log10 ", ALGT_MAY_BE_PLAIN, .remedy = "rat_log(base, x, places)"},
    {" sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh degrees radians "
     "date time datetime julianday strftime timediff unixepoch ",
     ALGT_MAY_BE_PLAIN, .remedy = "rat_real(x)"},
    {" char ntile ", ALGT_MAY_BE_PLAIN, .remedy = "rat_int(x)"},
    {" printf format concat concat_ws group_concat string_agg like glob lower upper trim ltrim "
     "rtrim replace unicode json json_array json_object json_quote json_group_array "
     "json_group_object json_insert json_replace json_set ",
     ALGT_MAY_BE_PLAIN, .remedy = "rat_text(x) or rat_decimal(x, places)"},
    {" jsonb jsonb_array jsonb_object jsonb_group_array jsonb_group_object jsonb_insert "
     "jsonb_replace jsonb_set ",
     .remedy = "rat_text(x) or rat_decimal(x, places)"},
    {0},
};

const algt_known_function *algt_function_named(const char *name) {
  const algt_known_function *function = known_functions;
  while (function->names && !algt_is_listed(function->names, name))
    function++;
  return function;
}
