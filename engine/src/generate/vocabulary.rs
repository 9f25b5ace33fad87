//! The names that fill a template. Each row of a vocabulary is one theme.

/// The first row names the parts that a template refers to, as in `$edge`.
pub struct Vocabulary(&'static [&'static str]);

/// Places and the ways between them.
pub const GRAPHS: Vocabulary = Vocabulary(&[
    "path    seen     edge    other  start    good   bad      a    b     c      d",
    "reach   visited  road    ferry  depot    paved  flooded  ayr  bath  cork   derby",
    "route   served   flight  train  hub      sunny  foggy    oslo rome  paris  lima",
    "informs knows    phones  texts  witness  awake  away     ann  bob   cy     di",
    "needs   built    imports links  target   stable broken   app  db    net    ui",
    "flows   wet      pipe    canal  spring   clean  frozen   lake mill  pond   well",
    "leads   explored door    stairs entrance lit    locked   hall attic cellar study",
]);

/// Things of a kind, a rule about them, its exception, and the exception to that.
pub const RULES: Vocabulary = Vocabulary(&[
    "top       kind     block    excuse   flaw     fault    plus      score  a      b      c",
    "flies     bird     grounded healed   injured  caged    treated   age    tweety pingu  polly",
    "graduates student  barred   excused  absent   in_debt  certified mark   ann    bob    cy",
    "sails     ship     detained cleared  leaking  overdue  inspected crew   argo   beagle clio",
    "edible    mushroom risky    harmless spotted  bitter   tested    size   cep    morel  inkcap",
    "shipped   build    blocked  waived   failing  unsigned reviewed  rating alpha  beta   gamma",
    "lent      book     withheld copied   rare     damaged  scanned   demand atlas  novel  primer",
]);

/// Choices that exclude each other, their consequences, one circumstance that holds and one that does not.
pub const RIVALS: Vocabulary = Vocabulary(&[
    "p      q      r      top       now     on      off",
    "tea    coffee cocoa  refreshed weather cold    hot",
    "walk   cycle  drive  arrives   day     monday  sunday",
    "film   play   opera  amused    purse   full    empty",
    "buy    rent   borrow equipped  season  winter  summer",
    "soup   salad  pie    fed       shop    stocked shut",
]);

/// Things that cause one another in a circle, and what follows if none of them holds.
pub const CIRCLES: Vocabulary = Vocabulary(&[
    "p       q         r        top      now    on      off",
    "panic   rumour    hoarding calm     news   dull    grim",
    "debt    interest  loan     solvent  wages  paid    late",
    "grudge  revenge   insult   peace    border quiet   tense",
    "worry   insomnia  fatigue  rested   street silent  noisy",
    "jam     braking   queue    on_time  lights green   red",
]);

/// Terms with two parts and with one part, a relation that lists such terms, and a relation that tests them.
pub const SHAPES: Vocabulary = Vocabulary(&[
    "pair  box   item   fits    a    b    c",
    "f     g     p      q       a    b    c",
    "node  leaf  tree   shaped  oak  elm  fir",
    "and   neg   claim  reduces p    q    r",
    "duo   boss  team   hired   ann  bob  cy",
    "mix   iced  drink  served  tea  rum  gin",
    "stack bag   load   packed  pen  key  map",
]);

impl Vocabulary {
    pub fn themes(&self) -> &'static [&'static str] {
        &self.0[1..]
    }

    /// Each part of a template, paired with the name that a theme gives it.
    pub fn names(&self, theme: &'static str) -> Vec<(&'static str, &'static str)> {
        self.0[0].split_whitespace().zip(theme.split_whitespace()).collect()
    }
}
