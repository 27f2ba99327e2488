/* What sets each table-valued function apart. */
#include "tables/table.h"

static void read_cw_range(algt_call *call, algt_range *range) {
  algt_ctx *cx = &call->cx;
  if (call->argv[0])
    algt_range_raise_first(cx, range, algt_read_natural(call, 0));
  if (call->argv[1])
    algt_range_lower_end(cx, range, algt_nat_succ(cx, algt_read_natural(call, 1)));
}

static void open_cw(algt_call *call, algt_sequence *sequence, algt_range *range) {
  algt_sequence_open_cw(sequence, false);
  read_cw_range(call, range);
}

static void open_signed_cw(algt_call *call, algt_sequence *sequence, algt_range *range) {
  algt_sequence_open_cw(sequence, true);
  read_cw_range(call, range);
}

static void open_series(algt_call *call, algt_sequence *sequence, algt_range *range) {
  algt_rat start = algt_read_rat(call, 0), stop = algt_read_rat(call, 1);
  algt_rat step = call->argv[2] ? algt_read_rat(call, 2) : algt_rat_integer(false, algt_nat_of(1));
  algt_sequence_open_series(&call->cx, sequence, range, start, stop, step);
}

static void open_farey(algt_call *call, algt_sequence *sequence, algt_range *range) {
  (void)range;
  algt_sequence_open_farey(&call->cx, sequence, algt_read_natural(call, 0));
}

static void open_convergents(algt_call *call, algt_sequence *sequence, algt_range *range) {
  (void)range;
  algt_sequence_open_convergents(&call->cx, sequence, algt_read_stored(call, 0));
}

#define ARGUMENT(name)                                                                             \
  { name, "the " name " argument is missing" }

const algt_table_kind algt_table_kinds[] = {
    {.name = "calkin_wilf",
     .detail = "depth",
     .argument_count = 2,
     .arguments = {ARGUMENT("start"), ARGUMENT("stop")},
     .is_endless = true,
     .open = open_cw,
     .index_of = algt_cw_encode,
     .positive_only = true,
     .detail_is_depth = true,
     .reversible = true},
    {.name = "calkin_wilf_signed",
     .argument_count = 2,
     .arguments = {ARGUMENT("start"), ARGUMENT("stop")},
     .is_endless = true,
     .open = open_signed_cw,
     .index_of = algt_cw_encode_signed,
     .reversible = true},
    {.name = "rat_series",
     .argument_count = 3,
     .arguments = {ARGUMENT("start"), ARGUMENT("stop"), ARGUMENT("step")},
     .required_count = 2,
     .open = open_series,
     .reversible = true},
    {.name = "farey",
     .argument_count = 1,
     .arguments = {ARGUMENT("order")},
     .required_count = 1,
     .open = open_farey},
    {.name = "rat_convergents",
     .detail = "term",
     .argument_count = 1,
     .arguments = {ARGUMENT("x")},
     .required_count = 1,
     .open = open_convergents},
    {0},
};
