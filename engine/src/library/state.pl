% Records, flags, and terms that change in place.

%% change
%! recordz(Key, Term) -- Keeps a copy of Term after the others under Key.
%! recordz(Key, Term, Reference)
%! recorda(Key, Term) -- Keeps a copy of Term before the others under Key.
%! recorda(Key, Term, Reference)
%! recorded(Key, Term) -- Term is kept under Key.
%! recorded(Key, Term, Reference)
%! current_key(Key) -- Some term is kept under Key.
%! assertz(Clause, Reference) -- Like assertz/1 and asserta/1, with a reference to the new clause.
%! assert(Clause, Reference)
%! asserta(Clause, Reference)
%! clause(Head, Body, Reference) -- Like clause/2, with a reference to the clause.
%! instance(Reference, Term) -- Term is the record or the clause of a reference.
%! erase(Reference) -- Removes the record or the clause of a reference.
%! setarg(N, Term, Value) -- Makes Value the Nth argument of Term, until backtracking undoes it.
%! nb_setarg(N, Term, Value) -- Makes a copy of Value the Nth argument of Term; backtracking does not undo this.
%! current_prolog_flag(Flag, Value) -- The flag has Value.
%! set_prolog_flag(Flag, Value) -- Gives a flag a value. A new name makes a flag of the program's own.
%! create_prolog_flag(Flag, Value, Options) -- Like set_prolog_flag/2. With keep(true), an existing flag keeps its value.

% A record is a clause of a dynamic predicate that no listing shows.
recordz(Key, Term) :- record_key(Key, Plain), assertz('$record'(Plain, Term)).
recorda(Key, Term) :- record_key(Key, Plain), asserta('$record'(Plain, Term)).
recordz(Key, Term, Reference) :- record_key(Key, Plain), assertz('$record'(Plain, Term), Reference).
recorda(Key, Term, Reference) :- record_key(Key, Plain), asserta('$record'(Plain, Term), Reference).

recorded(Key, Term) :- sought_key(Key, Plain), clause('$record'(Plain, Term), true).
recorded(Key, Term, Reference) :- sought_key(Key, Plain), clause('$record'(Plain, Term), true, Reference).

current_key(Key) :- distinct(Key, recorded(Key, _)).

sought_key(Key, Plain) :- ( var(Key) -> Plain = Key ; record_key(Key, Plain) ).

% Only the name and the arity of a compound count.
record_key(Key, Plain) :-
    ( ( callable(Key) ; integer(Key) ; Key == [] ) -> functor(Key, Name, Arity), functor(Plain, Name, Arity) ; '$wrong'(key, Key) ).

assertz(Clause, Reference) :- must_be(var, Reference), assertz(Clause), '$latest_clause'(Reference).
asserta(Clause, Reference) :- must_be(var, Reference), asserta(Clause), '$latest_clause'(Reference).
assert(Clause, Reference) :- assertz(Clause, Reference).

clause(Qualified, Body, Reference) :-
    '$unqualified'(Qualified, Head),
    (   nonvar(Reference) -> '$referenced'(Reference, Head, Body)
    ;   '$kind'(Head, library) -> functor(Head, Name, Arity), '$raise'(permission_error(access, private_procedure, Name/Arity))
    ;   clause(Head, Body), '$latest_clause'(Reference)
    ).

instance(Reference, Term) :- '$referenced'(Reference, Head, Body), ( Head = '$record'(_, Kept) -> Term = Kept ; Term = (Head :- Body) ).

current_prolog_flag(Flag, Value) :-
    '$state'('$flags', Own),
    (   var(Flag) -> flag_value(Flag, Own, Value)
    ;   must_be(atom, Flag), flag_value(Flag, Own, Found) -> Value = Found
    ;   is_foreign_flag(Flag), refuse_flag('the flag `~w`', Flag)
    ).

flag_value(double_quotes, _, Value) :- '$double_quotes'(Value).
flag_value(Flag, _, Value) :- fixed_flag(Flag, Value, _).
flag_value(Flag, Own, Value) :- member(Flag-Value, Own).
flag_value(Flag, Own, Value) :- idle_flag(Flag, Value), \+ memberchk(Flag-_, Own).

% A flag that cannot change here, and whether SWI-Prolog lets it change.
fixed_flag(bounded, false, never).
fixed_flag(dialect, swi, never).
fixed_flag(version, 90004, never).
fixed_flag(version_data, swi(9, 0, 4, []), never).
fixed_flag(integer_rounding_function, toward_zero, never).
fixed_flag(max_char_code, 1114111, never).
fixed_flag(max_arity, unbounded, never).
fixed_flag(argv, [], elsewhere).
fixed_flag(occurs_check, true, elsewhere).
fixed_flag(unknown, warning, elsewhere).
fixed_flag(iso, false, elsewhere).
fixed_flag(encoding, utf8, elsewhere).
fixed_flag(back_quotes, codes, elsewhere).
fixed_flag(character_escapes, true, elsewhere).
fixed_flag(char_conversion, false, elsewhere).
fixed_flag(prefer_rationals, false, elsewhere).
fixed_flag(float_overflow, error, elsewhere).
fixed_flag(float_zero_div, error, elsewhere).
fixed_flag(float_undefined, error, elsewhere).
fixed_flag(autoload, true, elsewhere).
fixed_flag(color_term, false, elsewhere).

% A flag that changes only how fast SWI-Prolog runs, or what its debugger sees. Each value is honoured by doing nothing.
idle_flag(optimise, false).
idle_flag(optimise_unify, true).
idle_flag(last_call_optimisation, true).
idle_flag(gc, true).
idle_flag(debug, false).
idle_flag(debug_on_error, true).
idle_flag(generate_debug_info, true).

% SWI-Prolog has these flags too, so none of them may be missing without a word, or be taken for a program's own.
is_foreign_flag(Flag) :-
    memberchk(Flag, [abi_version, access_level, address_bits, agc_close_streams, agc_margin, allow_dot_in_atom,
        allow_variable_name_as_functor, answer_format, answer_write_options, arch, c_cc, c_cflags, c_ldflags, c_libplso, c_libs,
        character_escapes_unicode, clpfd_monotonic, clpfd_propagation, cmake_build_type, colon_sets_calling_context,
        compile_meta_arguments, compiled_at, cpu_count, debug_on_interrupt, debug_term_position, debugger_show_context,
        debugger_write_options, determinism_error, editor, emacs_inferior_process, emulated_dialect, error_ambiguous_stream_pair,
        executable, executable_format, file_name_case_handling, file_name_variables, file_search_cache_time, fileerrors,
        float_format, float_max, float_max_integer, float_min, float_rounding, float_underflow, gc_thread, gmp_version, heartbeat,
        home, large_files, libswipl, malloc, max_answers_for_subgoal, max_answers_for_subgoal_action, max_procedure_arity,
        max_rational_size, max_rational_size_action, max_table_answer_size, max_table_answer_size_action, max_table_subgoal_size,
        max_table_subgoal_size_action, max_tagged_integer, message_context, message_language, min_tagged_integer,
        mitigate_spectre, multiline_quoted, on_error, on_warning, open_shared_object, optimise_debug, os_argv, packs, path_max,
        pid, pipe, portable_vmi, posix_shell, print_write_options, prompt_alternatives_on, protect_static_code, qcompile,
        quasi_quotations, query_debug_settings, rational_syntax, report_error, resource_database, sandboxed_load, shared_home,
        shared_object_extension, shared_object_search_path, shared_table_space, shift_check, signals, stack_limit,
        stream_type_check, system_thread_id, table_incremental, table_monotonic, table_shared, table_space, table_subsumptive,
        threads, timezone, tmp_dir, toplevel_extra_white_line, toplevel_goal, toplevel_list_wfs_residual_program, toplevel_mode,
        toplevel_name_variables, toplevel_print_anon, toplevel_print_factorized, toplevel_prompt, toplevel_residue_vars,
        toplevel_var_size, trace_gc, traditional, tty_control, unix, unload_foreign_libraries, user_flags, var_prefix, verbose,
        verbose_autoload, verbose_file_search, verbose_load, vmi_builtin, warn_override_implicit_import, write_attributes]).

refuse_flag(Format, Culprit) :- '$unavailable'(Format, Culprit, 'leave the goal out; the manual lists the flags under "The language"').

set_prolog_flag(Flag, Value) :-
    must_be(atom, Flag), must_be(nonvar, Value),
    (   Flag == double_quotes -> '$set_double_quotes'(Value)
    ;   fixed_flag(Flag, _, never) -> '$raise'(permission_error(modify, flag, Flag))
    ;   fixed_flag(Flag, Fixed, _) -> ( Value == Fixed -> true ; refuse_flag('the setting `~w`', Flag=Value) )
    ;   idle_flag(Flag, _) -> '$boolean'(Value, Truth), keep_flag(Flag, Truth)
    ;   is_foreign_flag(Flag) -> refuse_flag('the flag `~w`', Flag)
    ;   keep_flag(Flag, Value)
    ).

create_prolog_flag(Flag, Value, Options) :-
    must_be(atom, Flag), must_be(ground, Value),
    '$options'(Options, prolog_flag_option, [keep-boolean, type-only([term, atom, boolean, integer, float]), access-only([read_write])], Given),
    (   current_prolog_flag(Flag, _) -> ( '$option'(Given, keep(true), false) -> true ; set_prolog_flag(Flag, Value) )
    ;   keep_flag(Flag, Value)
    ).

keep_flag(Flag, Value) :- '$state'('$flags', Old), delete(Old, Flag-_, Others), '$set_global'('$flags', [Flag-Value|Others]).
