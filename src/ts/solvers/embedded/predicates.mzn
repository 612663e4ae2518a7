% The predicates of the embedded solvers that MiniZinc's own library does not declare as built in.
predicate fzn_all_different_int(array [int] of var int: xs);
predicate all_different_int(array [int] of var int: xs);
predicate chuffed_table_int(array [int] of var int: xs, array [int] of int: rows);
predicate gecode_table_int(array [int] of var int: xs, array [int] of int: rows);
predicate array_int_lt(array [int] of var int: xs, array [int] of var int: ys);
predicate array_int_lq(array [int] of var int: xs, array [int] of var int: ys);
predicate array_bool_lt(array [int] of var bool: xs, array [int] of var bool: ys);
predicate array_bool_lq(array [int] of var bool: xs, array [int] of var bool: ys);
predicate count(array [int] of var int: xs, var int: y, var int: c);
predicate bool_sum_le(array [int] of var bool: xs, var int: c);
predicate bool_sum_ge(array [int] of var bool: xs, var int: c);
predicate bool_lin_le(array [int] of int: as, array [int] of var bool: xs, var int: c);
predicate bool_lin_ne(array [int] of int: as, array [int] of var bool: xs, var int: c);
predicate bool_lin_eq_reif(array [int] of int: as, array [int] of var bool: xs, var int: c, var bool: r);
predicate bool_lin_le_reif(array [int] of int: as, array [int] of var bool: xs, var int: c, var bool: r);
predicate bool_lin_ne_reif(array [int] of int: as, array [int] of var bool: xs, var int: c, var bool: r);
predicate gecode_global_cardinality(array [int] of var int: xs, array [int] of int: ys, array [int] of var int: cs);
predicate global_cardinality_low_up(
  array [int] of var int: xs, array [int] of int: ys, array [int] of int: lows, array [int] of int: highs
);
predicate at_least_int(int: c, array [int] of var int: xs, int: y);
predicate at_most_int(int: c, array [int] of var int: xs, int: y);
predicate gecode_bin_packing_load(
  array [int] of var int: loads, array [int] of var int: bins, array [int] of int: weights, int: first
);
predicate gecode_precede(array [int] of var int: xs, int: s, int: t);
predicate chuffed_seq_precede(array [int] of var int: xs);
predicate gecode_circuit(int: first, array [int] of var int: xs);
predicate gecode_schedule_unary(array [int] of var int: starts, array [int] of int: durations);
predicate gecode_schedule_unary_optional(
  array [int] of var int: starts, array [int] of int: durations, array [int] of var bool: presences
);
predicate gecode_schedule_cumulative_optional(
  array [int] of var int: starts, array [int] of int: durations, array [int] of int: demands,
  array [int] of var bool: presences, int: capacity
);
predicate cumulatives(
  array [int] of var int: starts, array [int] of var int: durations, array [int] of var int: demands, var int: capacity
);
predicate chuffed_disjunctive_strict(array [int] of var int: starts, array [int] of int: durations);
predicate chuffed_cumulative(
  array [int] of var int: starts, array [int] of int: durations, array [int] of int: demands, int: capacity
);
predicate chuffed_cumulative_vars(
  array [int] of var int: starts, array [int] of var int: durations, array [int] of var int: demands, var int: capacity
);
predicate int_eq_imp(var int: x, var int: y, var bool: r);
predicate int_ne_imp(var int: x, var int: y, var bool: r);
predicate int_le_imp(var int: x, var int: y, var bool: r);
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: c, var bool: r);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: c, var bool: r);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: c, var bool: r);
predicate bool_lin_eq_imp(array [int] of int: as, array [int] of var bool: xs, var int: c, var bool: r);
predicate bool_lin_ne_imp(array [int] of int: as, array [int] of var bool: xs, var int: c, var bool: r);
predicate bool_lin_le_imp(array [int] of int: as, array [int] of var bool: xs, var int: c, var bool: r);
