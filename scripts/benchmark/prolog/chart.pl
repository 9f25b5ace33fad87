% Chart parsing of an ambiguous, left-recursive grammar.
:- table noun_phrase/2, verb_phrase/2, sentence/2.
sentence(I,K) :- noun_phrase(I,J), verb_phrase(J,K).
noun_phrase(I,K) :- word(I,article,J), word(J,noun,K).
noun_phrase(I,K) :- noun_phrase(I,J), place(J,K).
verb_phrase(I,K) :- word(I,verb,J), noun_phrase(J,K).
verb_phrase(I,K) :- verb_phrase(I,J), place(J,K).
place(I,K) :- word(I,preposition,J), noun_phrase(J,K).
