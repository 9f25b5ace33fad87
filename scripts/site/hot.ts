// Says which of the engine's code is hot, and so is compiled for speed. All other code is compiled for size: it is about
// a quarter smaller, and takes up to twice as long.

/** The modules, with their submodules, in which a long run spends its time. */
const HOT = [
  "sltnf::answers",
  "sltnf::builtin",
  "sltnf::graph",
  "sltnf::growth",
  "sltnf::limit",
  "sltnf::program::index",
  "sltnf::prolog::bridge",
  "sltnf::prolog::builtins",
  "sltnf::prolog::code",
  "sltnf::prolog::database",
  "sltnf::prolog::fd",
  "sltnf::prolog::machine",
  "sltnf::prolog::memory",
  "sltnf::prolog::sld::search",
  "sltnf::prolog::tabling",
  "sltnf::prolog::waiting",
  "sltnf::solve",
  "sltnf::syntax::chars",
  "sltnf::syntax::lexer",
  "sltnf::syntax::print",
  "sltnf::term",
  "sltnf::trace",
  "sltnf_worker::converse",
];

/** Parts of hot code that are cold: they word messages, build trees that are limited in size, or sort. */
const EXCEPTIONS = [
  "core::slice::sort",
  "sltnf::builtin::mistake",
  "sltnf::prolog::builtins::input",
  "sltnf::prolog::builtins::mistake",
  "sltnf::prolog::builtins::stream",
  "sltnf::solve::faults",
  "sltnf::trace::departure",
  "sltnf::trace::faults",
  "sltnf::trace::planned",
  "sltnf::trace::prolog::ports",
  "sltnf::trace::prolog::tree",
  "sltnf::trace::summary",
];

/** The path of a trait's method starts with `<` and the path of the implementing type. */
const isIn = (modules: string[], path: string): boolean =>
  modules.some((module) => path.replace(/^<+/, "").startsWith(`${module}::`));

export const isException = (path: string): boolean => isIn(EXCEPTIONS, path);
export const isHot = (path: string): boolean => isIn(HOT, path) && !isException(path);
