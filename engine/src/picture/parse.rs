//! The parse trees of a grammar, with a step for each rule.

use crate::answers::Solved;
use crate::document::{Field, Motif, Offer, Picture, PictureKind, Scene, Step, Tone, Truth, Vertex};
use crate::parse::{self, Item, Kind, Others, Parse, Parses};
use crate::program::{ClauseId, Program, write_nonterminal};
use crate::session::Session;
use crate::syntax::{Printer, Style, canonical_name, shortened};
use crate::term::{Term, Terms};
use crate::wording::{counted, grouped};

/// All parses together have at most this many nonterminals and words.
const MOST_ITEMS: usize = 2500;
/// A sentence quotes at most this many words, and a text in a vertex has at most this many characters.
const MOST_QUOTED: usize = 12;
const LONGEST_TEXT: usize = 60;

impl Session {
    /// Whether the query may use a grammar rule, as far as the text shows. Nothing is evaluated.
    pub(crate) fn may_use_grammar(&self) -> bool {
        self.program.runnable_query().is_some_and(|query| self.program.may_use_grammar(query))
    }

    /// See [`parse::parses`]. Nothing is evaluated unless the query may use a grammar rule.
    fn parses(&mut self, only: Option<&str>) -> Option<Parses> {
        let query = self.program.runnable_query().filter(|_| self.may_use_grammar())?;
        let room = MOST_ITEMS.min(self.options.limits.max_claims as usize).max(1);
        Some(parse::parses(&self.program, query, &mut self.terms, &self.options, only, room))
    }
}

/// The parses of the query's first answers if `subject` is empty. Otherwise they are those of the answer whose goal is
/// `subject`, or if there is no such answer, those of `subject` as a goal of its own.
pub fn picture(session: &mut Session, subject: &str) -> Picture {
    let only = Some(subject).filter(|subject| !subject.is_empty());
    let found = (only.is_none() || session.may_be_answer(subject)).then(|| session.parses(only)).flatten();
    if only.is_none() || found.as_ref().is_some_and(|found| !found.solved.is_empty()) {
        return of_parses(session, found, subject);
    }
    let mut other = session.asking(subject);
    other.declare_operators();
    let found = other.parses(None);
    of_parses(&other, found, subject)
}

/// `found` is `None` if the query cannot be run, or cannot reach a grammar rule.
fn of_parses(session: &Session, found: Option<Parses>, subject: &str) -> Picture {
    let Session { program, terms, .. } = session;
    let goal = shortened(&if subject.is_empty() { program.query_text(terms) } else { subject.into() });
    let mut picture = Picture::titled(format!("The parse trees of {goal}"));
    let motif = Motif::new(PictureKind::Parse, subject);
    picture.field = Some(Field { label: "Goal".into(), motif, example: "the query, or any goal".into() });
    if program.runnable_query().is_none() {
        return Picture { title: "Parse trees".into(), ..picture }
            .refused(session, &Solved::refused(program));
    }
    picture.offers = offers(program, terms, found.as_ref(), subject);
    let sentence = match found {
        Some(found) if !found.listed.is_empty() => {
            return Painter { program, terms, found: &found, picture, scene: Scene::default() }.paint(&goal);
        }
        Some(Parses { solved, .. }) if solved.is_empty() && solved.stopped.is_some() => {
            return picture.refused(session, &solved);
        }
        Some(Parses { cause: Some(cause), .. }) => return picture.stopped_by(cause),
        Some(Parses { solved, .. }) if solved.is_empty() => format!(
            "`{goal}` has no answer, so there is no parse tree. The search tree shows where each rule fails."
        ),
        Some(Parses { others, .. }) => format!(
            "No proof of `{goal}` {}has a grammar rule in it, so there is no parse tree. A rule that is used \
             inside a negation or a goal such as `findall/3` does not count.",
            if others == Others::None { "" } else { "that was found " }
        ),
        None if program.grammar.has_rules() => format!(
            "`{goal}` uses no grammar rule, so there is no parse tree. Ask for a nonterminal with `phrase/2`, as in \
             `phrase(sentence, [the,cat,sleeps])`."
        ),
        None => "The program has no grammar rule, so there is no parse tree. A grammar rule is written with `-->`, as \
                 in `greeting --> [hello], name`."
            .into(),
    };
    picture.show(Scene::default(), sentence);
    picture
}

fn goal_of(program: &Program, terms: &Terms, solved: &Solved, answer: usize) -> String {
    let mut goal = String::new();
    solved.write_goal(program, terms, answer, &mut goal);
    goal
}

/// The answers that have a listed parse.
fn answers_of(found: &Parses) -> Vec<usize> {
    let mut answers: Vec<usize> = found.listed.iter().map(|parse| parse.answer).collect();
    answers.dedup();
    answers
}

fn offers(program: &Program, terms: &Terms, found: Option<&Parses>, subject: &str) -> Vec<Offer> {
    let offer = |label: &str, kind, of: &str| Offer {
        label: label.into(),
        motif: Motif::new(kind, of),
        is_shown: kind == PictureKind::Parse && of == subject,
    };
    let mut offers = Vec::new();
    let several = found.map(|found| (found, answers_of(found))).filter(|(_, answers)| answers.len() > 1);
    if several.is_some() || !subject.is_empty() {
        offers.push(offer("All answers of the query", PictureKind::Parse, ""));
    }
    if let Some((found, answers)) = several {
        offers.extend(answers.into_iter().map(|answer| {
            let goal = goal_of(program, terms, &found.solved, answer);
            offer(&format!("Answer {}", answer + 1), PictureKind::Parse, &goal)
        }));
    }
    offers.push(offer("Proof tree", PictureKind::Proof, subject));
    offers
}

/// Adds the vertices and the steps of some parses to a picture.
struct Painter<'p> {
    program: &'p Program,
    terms: &'p Terms,
    found: &'p Parses,
    picture: Picture,
    scene: Scene,
}

/// The items below the first of `items`.
fn below(items: &[Item]) -> &[Item] {
    let count = items[1..].iter().take_while(|item| item.depth > items[0].depth).count();
    &items[1..=count]
}

fn of_kind(items: &[Item], kind: Kind) -> impl Iterator<Item = Term> {
    items.iter().filter(move |item| item.kind == kind).map(|item| item.term)
}

impl Painter<'_> {
    fn paint(mut self, goal: &str) -> Picture {
        self.picture.steps.push(Step {
            sentence:
                "A parse tree shows how the rules of a grammar derive some words. Each nonterminal is drawn \
                       above the body of its rule, and the words are on the lowest level."
                    .into(),
            ..Step::default()
        });
        for index in 0..self.found.listed.len() {
            self.add_parse(index);
        }
        let (result, Self { mut picture, scene, .. }) = (self.result(goal), self);
        picture.legend.push((Tone::Accent, "a word".into()));
        if scene.vertices.iter().any(|vertex| vertex.tone == Tone::Muted) {
            picture.legend.push((Tone::Muted, "no word, or a part that is not drawn".into()));
        }
        picture.show(scene, result);
        picture
    }

    fn printer(&self, style: Style) -> Printer<'_> {
        Printer { max_length: LONGEST_TEXT, ..self.program.printer(self.terms, style) }
    }

    /// The name of a parse, such as "Parse 2" or "Answer 1, parse 2".
    fn heading(&self, index: usize) -> String {
        let (listed, answer) = (&self.found.listed, self.found.listed[index].answer);
        let count = |parses: &[Parse]| parses.iter().filter(|parse| parse.answer == answer).count();
        let name = match (answers_of(self.found).len(), count(listed), count(&listed[..=index])) {
            (1, _, number) => format!("Parse {number}"),
            (_, 1, _) => format!("Answer {}", answer + 1),
            (_, _, number) => format!("Answer {}, parse {number}", answer + 1),
        };
        if self.found.solved.truth(answer) == Truth::True { name } else { format!("{name} (undefined)") }
    }

    fn add_parse(&mut self, index: usize) {
        let (parse, heading) = (&self.found.listed[index], self.heading(index));
        let (items, words) = (&parse.items, Vec::from_iter(of_kind(&parse.items, Kind::Word)));
        let are_characters = self.program.grammar.spelling(&words).is_some();
        let trees = items.iter().filter(|item| item.depth == 0).count();
        // For each nonterminal above the next item: its vertex, and the step of its rule.
        let (mut above, mut tree): (Vec<(u32, u32)>, _) = (Vec::new(), 0);
        for (at, item) in items.iter().enumerate() {
            above.truncate(item.depth as usize);
            let next_step = self.picture.steps.len() as u32;
            let (parent, step) = match above.last() {
                Some(&(parent, step)) => (Some(parent), step),
                None => (None, if self.scene.vertices.is_empty() { 0 } else { next_step }),
            };
            let mut vertex = Vertex { parent, step, ..self.vertex(item, are_characters) };
            if parent.is_none() {
                tree += 1;
                vertex.label = if trees > 1 { format!("{heading}, tree {tree}") } else { heading.clone() };
            }
            let here = self.scene.vertices.len() as u32;
            self.scene.vertices.push(vertex);
            let clause = match item.kind {
                Kind::Nonterminal(clause) => clause,
                Kind::Body => None,
                Kind::Word | Kind::PutBack => continue,
            };
            let descendants = below(&items[at..]);
            let is_whole = parse.is_whole || at + 1 + descendants.len() < items.len();
            if descendants.is_empty() && is_whole {
                self.add_note(here, next_step, "[]");
            }
            let mut sentence =
                self.use_of_rule(item, clause, is_whole.then_some(descendants), are_characters);
            if at == 0 && self.found.listed.len() > 1 {
                let goal = shortened(&goal_of(self.program, self.terms, &self.found.solved, parse.answer));
                sentence = format!("{heading} starts here, for `{goal}`. {sentence}");
            }
            let clause = clause.map(|clause| self.program.sources.place(self.program.clause(clause).span));
            self.picture.steps.push(Step { sentence, scene: 0, vertex: Some(here), clause });
            above.push((here, next_step));
        }
        if let Some(&(parent, step)) = above.last().filter(|_| !parse.is_whole) {
            self.add_note(parent, step, "…");
        }
    }

    fn add_note(&mut self, parent: u32, step: u32, text: &str) {
        let (parent, text) = (Some(parent), text.into());
        self.scene.vertices.push(Vertex { parent, text, step, tone: Tone::Muted, ..Vertex::default() });
    }

    /// The text and the looks of an item.
    fn vertex(&self, item: &Item, are_characters: bool) -> Vertex {
        let word = || self.word(item.term, are_characters);
        match item.kind {
            Kind::Nonterminal(_) => Vertex { text: self.nonterminal(item.term), ..Vertex::default() },
            Kind::Body => {
                Vertex { text: self.printer(Style::PrologFigure).text(item.term), ..Vertex::default() }
            }
            Kind::Word => Vertex { text: word(), tone: Tone::Accent, is_lowest: true, ..Vertex::default() },
            Kind::PutBack => Vertex {
                text: word(),
                label: "put back".into(),
                tone: Tone::Muted,
                is_dotted: true,
                ..Vertex::default()
            },
        }
    }

    /// A nonterminal, with `…` for each compound argument. That is usually a copy of the tree below, and the
    /// sentence of the step has it.
    fn nonterminal(&self, term: Term) -> String {
        let (functor, args) = self.terms.parts(term);
        // No parse has so many variables that it uses this number.
        let hole = Term::var(1 << 28);
        let small = args.iter().map(|&arg| if arg.is_compound() { hole } else { arg });
        let (shown, mut text) = (Vec::from_iter(small.take(LONGEST_TEXT)), String::new());
        write_nonterminal(self.printer(Style::Term), functor, &shown, &mut text, &mut |number, out| {
            if Term::var(number) == hole { out.push('…') } else { canonical_name(number, out) }
        });
        shortened(&text)
    }

    /// A word, or the character for a code. White space is quoted, so that it can be seen.
    fn word(&self, word: Term, is_character: bool) -> String {
        match self.program.grammar.spelling(&[word]).filter(|_| is_character) {
            Some(space) if space.trim().is_empty() => format!("{space:?}"),
            Some(character) => character,
            None => self.printer(Style::Term).text(word),
        }
    }

    /// Some words as a part of a sentence.
    fn quoted(&self, words: &[Term], are_characters: bool) -> String {
        if let Some(text) = self.program.grammar.spelling(words).filter(|_| are_characters) {
            // A backquote would end the program text of the sentence, so it is written as an escape.
            return format!("`{}`", format!("{:?}", shortened(&text)).replace('`', "\\x60\\"));
        }
        let texts: Vec<String> = words.iter().take(MOST_QUOTED).map(|&word| self.word(word, false)).collect();
        match words.len() {
            0 => "no word".into(),
            count if count <= MOST_QUOTED => format!("`{}`", texts.join(" ")),
            _ => format!("`{} …`", texts.join(" ")),
        }
    }

    /// The sentence for a nonterminal. `descendants` is `None` if some of them were left out.
    fn use_of_rule(
        &self,
        item: &Item,
        clause: Option<ClauseId>,
        descendants: Option<&[Item]>,
        are_characters: bool,
    ) -> String {
        let (program, nonterminal) = (self.program, self.printer(Style::PrologFigure).text(item.term));
        let rule = match clause.map(|id| (id, program.grammar.rule(id))) {
            Some((id, Some(rule))) => {
                let printer = Printer { max_length: 2 * LONGEST_TEXT, ..self.printer(Style::PrologFigure) };
                format!("the rule `{}`", printer.named(rule.written, program.names(program.clause(id))))
            }
            Some(_) => "a clause that is not a grammar rule".into(),
            None if item.kind == Kind::Body => "the call of `phrase`".into(),
            None => "a clause that was asserted".into(),
        };
        let Some(descendants) = descendants else {
            return format!("`{nonterminal}` is rewritten by {rule}.");
        };
        let words = Vec::from_iter(of_kind(descendants, Kind::Word));
        let lead = ["", "the word ", "the words "][words.len().min(2)];
        let mut sentence =
            format!("`{nonterminal}` covers {lead}{}, by {rule}.", self.quoted(&words, are_characters));
        let own = descendants
            .iter()
            .filter(|item| item.kind == Kind::PutBack && item.depth == descendants[0].depth);
        let put_back: Vec<Term> = own.map(|item| item.term).collect();
        if !put_back.is_empty() {
            let words = self.quoted(&put_back, are_characters);
            sentence += &format!(" The rule then puts {words} in front of the words that remain.");
        }
        sentence
    }

    /// Whether two parses derive the same words from the same nonterminal, with different rules.
    fn are_rivals(&self, one: &Parse, other: &Parse) -> bool {
        let is_one_tree =
            |parse: &Parse| parse.is_whole && below(&parse.items).len() + 1 == parse.items.len();
        let start = |parse: &Parse| self.terms.parts(parse.items[0].term).0;
        let shape = |parse: &Parse| Vec::from_iter(parse.items.iter().map(|item| (item.depth, item.kind)));
        is_one_tree(one)
            && is_one_tree(other)
            && start(one) == start(other)
            && of_kind(&one.items, Kind::Word).eq(of_kind(&other.items, Kind::Word))
            && shape(one) != shape(other)
    }

    /// The last sentence.
    fn result(&self, goal: &str) -> String {
        let Parses { listed, others, .. } = self.found;
        let (parses, answers) = (counted(listed.len() as u64, "parse"), answers_of(self.found).len());
        let of_answers = if answers > 1 { format!(", for {answers} answers") } else { String::new() };
        let mut sentence = match others {
            Others::None if listed.len() == 1 => format!("`{goal}` has exactly one parse."),
            Others::None => format!("`{goal}` has {parses}{of_answers}."),
            Others::Some => {
                format!("`{goal}` has more parses than are drawn. The picture shows {parses}{of_answers}.")
            }
            Others::Unknown => format!(
                "The picture shows {parses} of `{goal}`{of_answers}. The search has not finished, so there may be more."
            ),
        };
        if (1..listed.len()).any(|at| listed[..at].iter().any(|other| self.are_rivals(other, &listed[at]))) {
            sentence += " The same words have more than one parse, so the grammar is ambiguous.";
        }
        if let Some(first) = listed.first().filter(|first| !first.is_whole) {
            let drawn = grouped(first.items.len() as u64);
            sentence += &format!(
                " The parse is too large to draw, so only its first {drawn} nonterminals and words are shown."
            );
        }
        sentence
    }
}
