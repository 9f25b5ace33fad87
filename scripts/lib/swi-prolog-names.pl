% Prints the names that SWI-Prolog has. engine/src/program/load/swi_prolog.rs describes the format.

list_names :-
    % These two come first, since all that follows loads libraries.
    findall(Name/Arity, current_predicate(system:Name/Arity), System),
    findall(op(Priority, Type, Name), current_op(Priority, Type, system:Name), Operators),
    set_stream(user_output, encoding(utf8)),
    writeln('# Written by scripts/swi-prolog-names.'),
    current_prolog_flag(version, Version),
    format('version system ~d~n', [Version]),
    print_words(visible, system, System),
    print_words(operators, system, Operators),
    findall(File-(Name/Arity), autoloaded(File, Name, Arity), Autoloaded),
    setof(Library-File, library_file(Library, File), Libraries),
    forall(member(Library-File, Libraries), print_library(Library, File, Autoloaded)).

library_folder(Folder) :-
    absolute_file_name(library(.), Folder, [file_type(directory), solutions(all)]).

% The autoloader goes by the index of each folder.
autoloaded(File, Name, Arity) :-
    library_folder(Folder),
    directory_file_path(Folder, 'INDEX.pl', Index),
    exists_file(Index),
    read_file_to_terms(Index, Entries, []),
    member(index(Name, Arity, _, Base), Entries),
    format(atom(File), '~w/~w.pl', [Folder, Base]).

% A library's name is its path from the nearest folder of the search path.
library_file(Library, File) :-
    findall(Folder, library_folder(Folder), Folders),
    member(Root, Folders),
    directory_member(Root, File, [recursive(true), extensions([pl])]),
    atom_concat(Root, /, Prefix),
    atom_concat(Prefix, Path, File),
    \+ ( member(Inner, Folders), sub_atom(Inner, 0, _, _, Prefix), directory_file_path(Inner, _, File) ),
    file_name_extension(Library, pl, Path).

print_library(Library, File, Autoloaded) :-
    (   catch(xref_public_list(File, user, [exports(Exports), silent(true)]), _, fail)
    ->  findall(Indicator, member(File-Indicator, Autoloaded), Visible),
        convlist(indicator, Exports, All),
        subtract(All, Visible, Others),
        findall(op(Priority, Type, Name), exported_operator(Exports, Priority, Type, Name), Operators),
        format('library ~w~n', [Library]),
        print_words(visible, Library, Visible),
        print_words(exported, Library, Others),
        print_words(operators, Library, Operators)
    ;   true
    ).

indicator(Name/Arity, Name/Arity).
indicator(Name//Arguments, Name/Arity) :- Arity is Arguments + 2.

exported_operator(Exports, Priority, Type, Name) :-
    member(op(Priority, Type, Names), Exports),
    ( is_list(Names) -> member(Name, Names) ; strip_module(Names, _, Name) ).

word(Name/Arity, Word) :- format(atom(Word), '~w/~d', [Name, Arity]).
word(op(Priority, Type, Name), Word) :- format(atom(Word), '~w/~w/~d', [Name, Type, Priority]).

% Words are set apart by spaces, so the few names with a space in them are left out.
print_words(Kind, Library, Items) :-
    maplist(word, Items, Words),
    exclude([Word]>>sub_atom(Word, _, _, _, ' '), Words, Plain),
    sort(Plain, Sorted),
    print_line(Kind, Library, Sorted).

print_line(_, _, []) :- !.
print_line(Kind, Library, Words) :- atomic_list_concat([Kind, Library|Words], ' ', Text), writeln(Text).
