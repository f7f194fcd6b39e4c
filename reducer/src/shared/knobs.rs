//! Every tuning constant of the engine. None changes an answer, only what it costs.

// Compiling

/// The most arguments that one call takes. Eight covers the constructors of most Scott encodings;
/// each one more costs a block for its partial application.
pub(super) const MOST_PARAMETERS: usize = 8;
/// The most variables that a closure copies. Copying any number would make nested binders
/// quadratic, so a function with more keeps a linked environment.
pub(super) const MOST_CAPTURES: usize = 64;
/// A subterm with this many cells is large: going over it again costs more than a table entry.
pub(super) const LARGE_SUBTERM: u8 = 8;
/// How many blocks may spell out one large subterm before the rest refer to it. The parts of a
/// normal form share their bodies, and would otherwise compile in quadratic time.
pub(super) const MOST_COPIES: u32 = 3;
/// The most subterms that are searched to show that only the branches of one match share them. Each
/// match in a nest is searched, which would otherwise be quadratic.
pub(super) const MOST_SEALED_PARTS: usize = 256;
/// A chain of this many `let`s has its closed values put in. Native code does as well with fewer.
pub(super) const FEWEST_LETS: usize = 16;
/// Chains nest, and each rewrites all that is inside it, so that work is held to the graph's size.
pub(super) const LET_VISITS_PER_NODE: usize = 8;

// The heap, in words

/// Most jobs are tiny, and should not pay for clearing more.
pub(super) const FIRST_SPACE: usize = 1 << 10;
/// Small enough that both spaces stay in a core's own cache.
pub(super) const SMALLEST_SPACE: usize = 1 << 16;
/// A small live set gets [`ROOMY_GROWTH`] times its size, up to this, which the shared cache holds.
pub(super) const ROOMY_SPACE: usize = 1 << 20;
/// Makes the collector's share of the time negligible while that is free.
pub(super) const ROOMY_GROWTH: usize = 16;
/// Up to this many live words the heap grows fourfold. Past it memory is dearer, and it doubles.
pub(super) const GENEROUS_SPACE: usize = 1 << 23;
/// With more live words than this, constants that were used only once lose their values.
pub(super) const MEMORY_PRESSURE: usize = 1 << 16;

// The machine

/// The clock and the monitor are consulted this often: every few milliseconds.
pub(super) const STEPS_BETWEEN_POLLS: u64 = 1 << 18;
/// How many calls on variables one function remembers. Numerals need one or two.
pub(super) const MEMOS_PER_FUNCTION: usize = 4;
/// A function starts remembering at its second call on variables, as most get only one and a memo
/// keeps all that it computed alive. After this many hits the job has shown that it repeats
/// itself, and every function remembers from its first.
pub(super) const HITS_TO_MEMOISE_ALL: u32 = 64;

/// After this many evaluations for read-back or conversion, a job may be following a tree that is
/// exponential in its graph. From then on, calls on closed terms are remembered too, …
pub(super) const EVALUATIONS_TO_MEMOISE_CLOSED: u64 = 4096;
/// … but only in this many first steps of each evaluation, so that inner loops do not pay for it.
pub(super) const STEPS_TO_MEMOISE_CLOSED: u64 = 32;

// Native code

/// A block is sampled once in this many runs. A prime, so as not to fall in step with a loop.
pub(super) const RUNS_BETWEEN_SAMPLES: u8 = 251;
/// A block is compiled at this sample, when interpreting it has cost about what compiling will.
pub(super) const SAMPLES_TO_COMPILE: usize = 48;
/// Nothing is compiled before this many samples in all, which take a few milliseconds: getting
/// Cranelift started costs one or two.
pub(super) const SAMPLES_TO_START: usize = 1500;
/// A stay in native code pays for getting there if it takes this many steps. While stays are
/// shorter, the interpreter hands over less and less often.
pub(super) const STEPS_WORTH_A_STAY: u64 = 16;

/// These limit the size of native functions, whose compile time is in proportion.
#[cfg(all(feature = "native", target_arch = "x86_64"))]
pub(super) mod inlining {
    /// The blocks and tests that one function may take in, shared out by the profile.
    pub(crate) const INLINING_BUDGET: usize = 20;
    /// How many headers one value is tested for. Most datatypes have two or three constructors.
    pub(crate) const MOST_GUESSES: usize = 3;
    /// A header that is seen less than once in this many times is not worth a test.
    pub(crate) const RAREST_GUESS: usize = 12;
    /// A program changes its habits, so a function is compiled again when a branch that it left
    /// out turns hot; but no more often than this.
    pub(crate) const MOST_VERSIONS: u32 = 4;
    /// The most steps on one path. The last this many before each poll are interpreted.
    pub(crate) const MOST_NATIVE_STEPS: u64 = 48;
}

// Read-back and conversion

/// Along a chain `f (g (h …))`, one link in this many gets a note: going over the others again
/// costs less than a note for each.
pub(super) const LINKS_BETWEEN_NOTES: usize = 32;
/// Read-back checks the limits once in this many of its steps.
pub(super) const READS_BETWEEN_POLLS: u32 = 1 << 10;
/// A body that spells one part in two ways evaluates it twice, which could be exponential. A job
/// that does so is given this many steps and reads, a few milliseconds' worth, and then starts again
/// with the part shared.
pub(super) const MOST_WORK_WITH_SPLIT_PARTS: u64 = 1 << 18;
/// The most applications that one such step builds, so that the limits are checked soon enough.
pub(super) const MOST_NODES_PER_READ: usize = 256;
/// Read-back may always visit this many cells to learn that a function is closed. Without a limit
/// it would walk the whole state of a program for each cell of the list that it prints.
pub(super) const FREE_CELLS_FOR_BOUND: usize = 64;
/// Longer walks may visit this many cells in all, which takes under a millisecond, …
pub(super) const STARTING_CELLS_FOR_BOUNDS: usize = 1 << 16;
/// … and one more for this many steps. So a job that is slow for want of a bound soon gets it.
pub(super) const STEPS_PER_CELL_FOR_BOUNDS: u64 = 32;
/// The longest stack that is searched for a call whose normal form is known.
pub(super) const MOST_WORDS_FOR_RENAMING: usize = 24;
/// Conversion checks the limits once in this many pairs.
pub(super) const PAIRS_BETWEEN_POLLS: u64 = 1 << 14;
/// How many open pairs are searched for a cycle at each of those checks.
pub(super) const RECENT_PAIRS: usize = 256;
/// A smaller literal is compiled in a few milliseconds, and conversion then stops at the first difference.
pub(super) const FEWEST_LITERAL_NODES: usize = 1 << 13;
/// What reading back the other side may take for each node of a literal: less time than compiling
/// the node would, …
pub(super) const STEPS_PER_LITERAL_NODE: u64 = 8;
/// … and about as much memory.
pub(super) const BYTES_PER_LITERAL_NODE: usize = 256;
/// Literals share parts and are compared again, so measuring them is held to the graph's size.
pub(super) const LITERAL_VISITS_PER_NODE: usize = 4;

// Congruence: comparing the arguments of two calls of one function. Time is in steps and pairs.

/// How often a pair is stepped and probed for such calls before it is simply evaluated.
pub(super) const MOST_PROBES: u8 = 8;
/// Enough to get from one definition's call to the next.
pub(super) const STEPS_BETWEEN_PROBES: u64 = 8;
/// A longer call is not probed, so that a probe takes bounded time.
pub(super) const MOST_PROBED_ARGUMENTS: usize = 64;
/// The time that speculation may take before any is earned. Most of a checker's pairs fit in it.
pub(super) const STARTING_ALLOWANCE: u64 = 4096;
/// An attempt keeps its arguments alive, so the allowance does not build up beyond this.
pub(super) const MOST_ALLOWANCE: u64 = 1 << 20;
/// How much ordinary work earns one unit of speculation, which so wastes at most a fifth.
pub(super) const WORK_PER_ALLOWANCE: u64 = 4;
/// Each attempt in a row that runs out doubles the cost of the next, up to this factor.
pub(super) const MOST_BACKOFF: u64 = 16;
/// What one probe costs, roughly, in steps. An attempt gets at least as much.
pub(super) const PROBE_COST: u64 = 32;
