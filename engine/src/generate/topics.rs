//! The templates of each topic.

use super::Topic;
use super::template::Template;
use super::vocabulary::{CIRCLES, GRAPHS, RIVALS, RULES, SHAPES};

pub fn templates(topic: Topic) -> &'static [Template] {
    match topic {
        Topic::LeftRecursion => LEFT_RECURSION,
        Topic::MutualRecursion => MUTUAL_RECURSION,
        Topic::StratifiedNegation => STRATIFIED_NEGATION,
        Topic::NegativeLoop => NEGATIVE_LOOP,
        Topic::UnfoundedSet => UNFOUNDED_SET,
        Topic::Cut => CUT,
        Topic::Unification => UNIFICATION,
    }
}

const LEFT_RECURSION: &[Template] = &[
    Template(
        GRAPHS,
        r"$path(X,Y) :- $path(X,Z), {$edge|$edge|$other}(Z,Y){||, $good(Y)}.
          $path(X,Y) :- $edge(X,Y).
          {||$path(X,Y) :- $other(X,Y).}
          ?- {$path($a,Y)|$path($b,Y)|$path(X,Y)}.",
    ),
    Template(
        GRAPHS,
        r"$seen(Y) :- $seen(X), {||$good(X), }$edge(X,Y).
          {||$seen(Y) :- $seen(X), $other(X,Y).|$seen(Y) :- $seen(X), $edge(Y,X).}
          {$seen(X) :- $start(X).|$seen($a).}
          ?- $seen(X).",
    ),
    Template(
        GRAPHS,
        r"$path(X,Y) :- $path(X,Z), $path(Z,Y).
          $path(X,Y) :- $edge(X,Y){|, $good(Y)}.
          ?- $path({$a|$b},Y).",
    ),
    Template(
        GRAPHS,
        r"$path(X,Y) :- $path(Y,X){|, $good(X)}.
          $path(X,Y) :- $other(X,Y).
          {|$path(X,X) :- $start(X).}
          ?- {$path(X,Y)|$path($a,Y)}.",
    ),
    Template(
        GRAPHS,
        r"$seen(Y) :- {$path($a,Y), $good(Y)|$start(X), $path(X,Y)}.
          $path(X,Y) :- $path(X,Z), $edge(Z,Y).
          {$path(X,Y) :- $edge(X,Y).|$path(X,Y) :- $other(X,Y).|$path(X,X).}
          ?- $seen(Y).",
    ),
    Template(
        GRAPHS,
        r"$seen(Y,N) :- $seen(X,M), {M < 2, $edge(X,Y)|$edge(X,Y), M < 1}, N is M+1.
          {$seen($a,0).|$seen(X,0) :- $start(X).}
          ?- $seen(X,N).",
    ),
];

const MUTUAL_RECURSION: &[Template] = &[
    Template(
        GRAPHS,
        r"odd_$path(X,Y) :- $edge(X,Y).
          odd_$path(X,Y) :- {even_$path(X,Z), $edge(Z,Y)|$edge(X,Z), even_$path(Z,Y)}.
          even_$path(X,Y) :- odd_$path(X,Z), {$edge|$other}(Z,Y).
          ?- {odd|even}_$path($a,Y).",
    ),
    Template(
        GRAPHS,
        r"by_$edge(Y) :- by_$other(X), $edge(X,Y).
          by_$other(Y) :- by_$edge(X), $other(X,Y).
          {by_$other($a).|by_$other(X) :- $start(X).}
          ?- by_{$edge|$other}(X).",
    ),
    Template(
        GRAPHS,
        r"{$seen(X) :- $start(X).|$seen($a).}
          $seen(Y) :- passed(X), $edge(X,Y).
          passed(X) :- $seen(X){|, $good(X)}.
          {||passed(X) :- $bad(X).}
          ?- {$seen|passed}(X).",
    ),
    Template(
        GRAPHS,
        r"$path(X,Y) :- {$edge|$other}(X,Y).
          $path(X,Y) :- via(X,Z), $edge(Z,Y).
          via(X,Z) :- $path(X,Z){|, $good(Z)}.
          {||via(X,X) :- $start(X).}
          ?- $path($a,Y).",
    ),
    Template(
        GRAPHS,
        r"$seen($a).
          $seen(Y) :- next(Y){|, $good(Y)}.
          next(Y) :- passed(X), $edge(X,Y).
          passed(X) :- $seen(X).
          {||passed(X) :- $start(X).}
          ?- {$seen|next|passed}(X).",
    ),
];

const STRATIFIED_NEGATION: &[Template] = &[
    Template(
        RULES,
        r"$top(X) :- $kind(X), \+ $block(X){||, $plus(X)}.
          $block(X) :- $flaw(X).
          {|$block(X) :- $fault(X).|$block(X) :- $kind(X), \+ $plus(X).}
          ?- $top(X).",
    ),
    Template(
        RULES,
        r"$top(X) :- $kind(X), \+ $block(X).
          $block(X) :- $flaw(X), \+ $excuse(X).
          {||$block(X) :- $fault(X).}
          $excuse(X) :- $plus(X){||, \+ $fault(X)}.
          ?- {$top(X)|$top(X)|$top($a)}.",
    ),
    Template(
        RULES,
        r"$top(X) :- $kind(X), \+ $flaw(X){|, \+ $fault(X)}.
          $top(X) :- $excuse(X).
          $excuse(X) :- $plus(X){|, \+ $fault(X)|, $flaw(X)}.
          ?- $top(X).",
    ),
    Template(
        GRAPHS,
        r"cut_off(X) :- $good(X), \+ $seen(X).
          {$seen(X) :- $start(X).|$seen($a).}
          $seen(Y) :- $other(X,Y), {$seen|$start}(X).
          ?- cut_off(X).",
    ),
    Template(
        GRAPHS,
        r"$seen($a).
          $seen(Y) :- $seen(X), $edge(X,Y), \+ {$bad(Y)|$bad(X)|$other(X,Y)}.
          ?- $seen(X).",
    ),
    Template(
        GRAPHS,
        r"dead_end(Y) :- {$edge(_,Y)|$good(Y)}, \+ has_exit(Y).
          has_exit(X) :- {$edge(X,_)|$edge(X,Y), \+ $bad(Y)}.
          {|has_exit(X) :- $other(X,_).}
          ?- dead_end(X).",
    ),
];

const NEGATIVE_LOOP: &[Template] = &[
    Template(
        GRAPHS,
        r"wins(X) :- $edge(X,Y), {||$good(Y), }\+ wins(Y).
          {||wins(X) :- $start(X).|wins(X) :- $other(X,Y), \+ wins(Y).}
          ?- wins({X|$a|$b}).",
    ),
    Template(
        GRAPHS,
        r"white_wins(X) :- $edge(X,Y), \+ black_wins(Y).
          black_wins(X) :- {$edge|$other}(X,Y), \+ white_wins(Y).
          {|black_wins(X) :- $start(X).}
          ?- {white_wins|black_wins}({X|$a}).",
    ),
    Template(
        RIVALS,
        r"$top :- $p{|, $now($on)|, \+ $now($off)}.
          {|$top :- $q.|$top :- $now($off).}
          $p :- {|$now($on), }\+ $q.
          $q :- \+ $p{|, $now($on)}.
          {||$q :- $now($off).}
          $now($on).
          ?- $top.",
    ),
    Template(
        RIVALS,
        r"$p :- \+ $q{|, $now($on)}.
          {||$p :- $r, $now($off).}
          $q :- {\+ $r|$r|$now($on), \+ $r}.
          $r :- \+ $p{|, \+ $now($off)}.
          {|$r :- $now($off).}
          $now($on).
          ?- {$p|$q}.",
    ),
    Template(
        RULES,
        r"$top(X) :- $kind(X), \+ $block(X).
          {||$top(X) :- $plus(X).}
          $block(X) :- $flaw(X), \+ {$top|$top|$block}(X).
          {|$block(X) :- $fault(X).}
          ?- $top(X).",
    ),
];

const UNFOUNDED_SET: &[Template] = &[
    Template(
        CIRCLES,
        r"$top :- {|$now($on), }\+ $p{||, \+ $q}.
          $p :- {|$now($on), }$q.
          {|$p :- $now($off).}
          $q :- $p{|, $now($on)}.
          {|$q :- \+ $now($on).}
          $now($on).
          ?- $top.",
    ),
    Template(
        CIRCLES,
        r"$top :- \+ $p{|, $now($on)}.
          $p :- $q{|, $r}.
          {|$p :- $r, $now($on).}
          $q :- $r.
          {|$q :- $now($off).|$q :- \+ $now($on).}
          $r :- {$p|$now($on), $p|\+ $now($off), $p}.
          $now($on).
          ?- $top.",
    ),
    Template(
        GRAPHS,
        r"cut_off(X) :- $good(X), \+ $seen(X).
          {$seen(X) :- $start(X).|$seen($d).}
          $seen(Y) :- {$edge(X,Y)|$edge(Y,X)}, $seen(X).
          {||$seen(Y) :- $other(X,Y), $seen(X).}
          ?- cut_off(X).",
    ),
    Template(
        RULES,
        r"$top(X) :- $kind(X), \+ $block(X).
          $block(X) :- $flaw(X){|, \+ $plus(X)}.
          $flaw(X) :- {|$kind(X), }$block(X).
          {|$flaw(X) :- $fault(X).|$flaw($b).}
          ?- $top({X|X|$a}).",
    ),
];

const CUT: &[Template] = &[
    Template(
        RULES,
        r"first_$kind(X) :- $kind(X), {$plus(X), !|!, $plus(X)|\+ $flaw(X), !}.
          {|first_$kind(X) :- $fault(X).|first_$kind(none).}
          ?- {$flaw(Y), first_$kind(X)|$plus(Y), first_$kind(X), X \== Y}.",
    ),
    Template(
        RULES,
        r"{|$top(X) :- $plus(X), !.}
          $top(X) :- $flaw(X), !, fail.
          {|$top(X) :- $fault(X), !, fail.}
          {$top(_).|$top(X) :- $kind(X).}
          ?- $kind(X), $top(X).",
    ),
    Template(
        RULES,
        r"status(X,$block) :- $flaw(X), {!|\+ $plus(X), !|!, $fault(X)}.
          {|status(X,$excuse) :- $plus(X), !.|status(X,$excuse) :- $plus(X).}
          status(_,$top).
          ?- $kind(X), status(X,S).",
    ),
    Template(
        RULES,
        r"level(N,high) :- N > {5|6|7}, !.
          {|level(N,middle) :- N > 3, !.|level(N,middle) :- N > 3.}
          {level(_,low).|level(N,low) :- N < 6.}
          ?- $score(X,N), level(N,L){||, L \== low}.",
    ),
    Template(
        GRAPHS,
        r"$path(X,Y) :- $edge(X,Z), {!, $other(Z,Y)|$edge(Z,Y), !|$good(Z), !, $edge(Z,Y)}.
          $path(X,Y) :- {$edge|$other}(X,Y).
          ?- $good(X), $path(X,Y).",
    ),
    Template(
        GRAPHS,
        r"$path(X,X) :- $good(X), !.
          $path(X,Y) :- $edge(X,Z), {$path(Z,Y)|!, $path(Z,Y)|$path(Z,Y), !}.
          ?- {$bad|$start}(X), $path(X,Y).",
    ),
];

const UNIFICATION: &[Template] = &[
    Template(
        SHAPES,
        r"$item($pair($a,{$a|$b|$box($a)})).
          $item($pair($box({$b|$c}),$box({$b|_}))).
          $item($pair({$c|_},$box({$a|$c}))).
          $fits($pair(X,X),X).
          {|$fits($pair(X,$box(X)),$box(X)).}
          ?- $item(P), $fits(P,{R|$box(R)|$box($b)|$a|$box($c)|$box($box(R))|P|$box(_)}).",
    ),
    Template(
        SHAPES,
        r"$item([$a,{$a|$b}]).
          $item([{$b|$c},$b,{$a|$c|_}]).
          $item([{$c|$box($c)}{|¦_}]).
          $fits([X,X|_],X).
          {$fits([X,_,X],X).|$fits([X,Y],$pair(Y,X)).|$fits([$box(X)],X).}
          ?- $item(L), $fits(L,{R|$a|$b|$c|$pair(R,$a)|$box(R)|$pair(R,S)|$pair($b,R)}).",
    ),
    Template(
        SHAPES,
        r"$item(X,{$box(X)|$pair(X,$a)|[X]|X}).
          $item({$a|$b},{_|$a|$box($a)}).
          $item($pair(X,{$b|$c|_}),$pair({$a|$c},X)).
          same(X,X).
          ?- $item(A,B), same({A,B|$pair(A,B),$pair(B,A)|[A,C],[C,B]|$box(A),B|[A¦T],[B,$c]|[A,A],[B,C]|A,$box(B)|$pair(A,$a),$pair(B,C)|$pair(C,C),$pair(A,B)|[A,B],[C,$box(C)]}).",
    ),
    Template(
        SHAPES,
        r"among(X,[X|_]).
          among(X,[_|T]) :- among(X,T).
          $item([$pair($a,{$a|$b|$box($a)}),$pair({Y,$box(Y)|$box(Y),Y|Y,Y}),{$pair($b,_)|$pair(_,$box($c))}]).
          ?- $item(L), among({$pair(A,A)|$pair($a,A)|$pair(A,$box(A))|$pair($box(A),$c)|$pair($box(A),A)|$pair(A,$box(B))|$pair($box(A),B)|$pair($b,$box(A))|$pair($box(A),$box(A))},L).",
    ),
    Template(
        SHAPES,
        r"$item($box($a),{$a|$b}).
          $item({$box(_),$c|$b,$box($b)|$box(X),X}).
          $item({$c,_|X,X|X,$box(X)}).
          $fits(X,Y) :- {$pair(X,Y)|$pair(Y,X)} = {$pair($box(Z),Z)|$pair(Z,Z)|$pair($box(Z),$box(Z))}.
          ?- $item(A,B), $fits({A,B|$box(A),B|A,$box(B)}).",
    ),
    Template(
        SHAPES,
        r"peel($box(X),$box(Y),Z) :- peel(X,Y,Z).
          peel({$a|$b},Y,{Y|$pair(Y,$a)}).
          {|peel($pair(X,X),X,$c).}
          $item($box($box({$a|$b})),$box({$b|_|$box($c)})).
          $item($box({$a|$pair($a,_)|$pair(_,$b)}),$box({$a|$c})).
          ?- $item(A,B), peel({A,B|B,A|A,$box(B)|$box(A),B},{R|$c|$pair(R,R)|$box(R)|$pair(R,S)}).",
    ),
];
