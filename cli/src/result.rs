//! Writes a term as `--print` asks, and says what it is.

use std::io::{self, IsTerminal, Write};

use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::print::{self, Lambdas, Printer, Sink, with_commas};
use lamgraph_reducer::strategy::unfold_definitions;
use lamgraph_reducer::{Graph, Node, Size, Stopped, Term};
use serde_json::{Map, Value, json};

use crate::evaluation::Evaluated;
use crate::options::SyntaxOptions;
use crate::progress;
use crate::status::{Failure, Status};

/// The largest tree that is written in full.
const LARGEST_TREE: u64 = 50_000_000;
/// `auto` writes a tree up to this size, or while sharing would save little.
const SMALL_TREE: u64 = 2000;
/// Where `auto` cuts a large result on a terminal.
const SCREENFUL: usize = 600;
/// The longest call, such as `pair 9 40`, that a comment gives as the name of a result.
const LONGEST_NAME: usize = 100;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// A tree if it is small; else shared, or on a terminal cut short. A comment names it
    Auto,
    /// With definitions by their names, numerals in digits, and stuck calls as calls
    Named,
    /// The plain term
    Tree,
    /// Each shared node once, in a `let`
    Shared,
    /// The plain term with de Bruijn indices
    Debruijn,
    /// Binary lambda calculus, as the characters 0 and 1
    Blc,
    /// The plain term, for LaTeX's maths mode
    Latex,
    /// The shared graph, for Graphviz
    Dot,
    /// Nothing; the result is still computed
    None,
}

pub struct Answer<'a> {
    graph: &'a Graph,
    term: Term,
    /// What is written: the term, or the same folded.
    shown: Term,
    name: Option<String>,
    format: Format,
    /// Whether to cut it short on a terminal, and add a comment.
    is_for_a_person: bool,
    /// Preferred where several encodings fit, as they do for zero.
    numerals: Encoding,
}

impl<'a> Answer<'a> {
    pub fn new(
        graph: &'a mut Graph,
        result: &Evaluated,
        format: Format,
        syntax: SyntaxOptions,
    ) -> Self {
        // A strategy may leave names folded, and bits have none.
        let term = match format {
            Format::Blc => unfold_definitions(graph, result.term),
            _ => result.term,
        };
        let name = result
            .name
            .map(|it| Printer::new(graph).limit(LONGEST_NAME).text(it));
        Self {
            term,
            shown: result.folded.unwrap_or(term),
            name: name.filter(|it| !it.ends_with('…')),
            graph,
            format,
            is_for_a_person: format == Format::Auto,
            numerals: syntax.numerals.unwrap_or_default(),
        }
    }

    pub fn at_a_prompt(self) -> Self {
        let is_for_a_person = matches!(self.format, Format::Auto | Format::Named);
        Self {
            is_for_a_person,
            ..self
        }
    }

    pub fn print(&self) -> Result<(), Failure> {
        let format = self.format;
        if format == Format::None {
            return Ok(());
        }
        let size = self.graph.size(self.term);
        let mut out = io::BufWriter::new(io::stdout().lock());
        let is_cut = self.is_for_a_person
            && !self.size_shown(size).tree.is_at_most(SMALL_TREE)
            && io::stdout().is_terminal();
        if is_cut {
            let text = Printer::new(self.graph).limit(SCREENFUL).text(self.shown);
            writeln!(out, "{text}")?;
        } else {
            self.write(size, &mut out)?;
        }
        if self.is_for_a_person
            && let Some(caption) = self.caption(size)
        {
            let advice = match is_cut {
                true => " (cut short; --print shared writes it all)",
                false => "",
            };
            writeln!(out, "-- {caption}{advice}")?;
        }
        Ok(out.flush()?)
    }

    /// The size of what is written, given that of the term.
    fn size_shown(&self, size: Size) -> Size {
        match self.shown == self.term {
            true => size,
            false => self.graph.size(self.shown),
        }
    }

    /// The name of the result, unless it is a numeral beyond doubt.
    fn name(&self) -> Option<&str> {
        let is_digits = |name: &str| name.bytes().all(|it| it.is_ascii_digit());
        let number = self.numeral().map(|(_, number)| number);
        let is_clearer = |name: &&str| {
            number.is_none_or(|it| it <= 1 && !is_digits(name) && !name.contains(' '))
        };
        self.name.as_deref().filter(is_clearer)
    }

    /// Its name; or the name and the size of a numeral, or the size of a large term.
    fn caption(&self, size: Size) -> Option<String> {
        let sizes = format!(
            "{} nodes, {} as a tree",
            with_commas(size.nodes as u64),
            size.tree
        );
        // A folded `false` needs no comment that calls it zero.
        let is_digits = matches!(self.graph.node(self.shown), Node::Def(it) if self.graph.definition_name(it).parse::<u64>().is_ok());
        match self
            .numeral()
            .filter(|it| it.1 > 1 || is_digits || self.shown == self.term)
        {
            _ if let Some(name) = self.name() => Some(name.to_owned()),
            Some((encoding, number)) => {
                Some(format!("{encoding} {}: {sizes}", with_commas(number)))
            }
            None => (!size.tree.is_at_most(SMALL_TREE)).then_some(sizes),
        }
    }

    /// The keys of `--json` that describe the term.
    pub fn to_json(&self) -> Result<Map<String, Value>, Failure> {
        let size = self.graph.size(self.term);
        let mut object = Map::new();
        if self.format != Format::None {
            let mut text = Vec::new();
            self.write(size, &mut text)?;
            object.insert(
                "term".into(),
                String::from_utf8_lossy(&text).trim_end().into(),
            );
        }
        object.insert("nodes".into(), size.nodes.into());
        object.insert("tree_size".into(), size.tree.exact().into());
        if let Some((encoding, number)) = self.numeral() {
            let numeral = json!({ "encoding": encoding.keyword(), "value": number });
            object.insert("numeral".into(), numeral);
        }
        if let Some(name) = self.name() {
            object.insert("name".into(), name.into());
        }
        Ok(object)
    }

    fn numeral(&self) -> Option<(Encoding, u64)> {
        let mut encodings = std::iter::once(&self.numerals).chain(Encoding::ALL);
        encodings.find_map(|&encoding| Some((encoding, encoding.recognise(self.graph, self.term)?)))
    }

    fn write(&self, size: Size, out: &mut dyn Write) -> Result<(), Failure> {
        let (graph, term, plain) = (self.graph, self.shown, Printer::new(self.graph));
        let size = self.size_shown(size);
        let mut stream = Stream {
            out,
            written: Ok(()),
        };
        // In a folded list, the calls `cons 1` that are alike are one node, and no reason for a `let`.
        let saving = if self.format == Format::Named { 8 } else { 3 };
        let is_small = size
            .tree
            .is_at_most(SMALL_TREE.max(saving * size.nodes as u64));
        match self.format {
            Format::Dot => return Ok(print::dot(graph, term, out)?),
            Format::Auto | Format::Named if is_small => plain.write(term, &mut stream),
            Format::Named => plain.shared_for_people().write(term, &mut stream),
            Format::Auto | Format::Shared | Format::None => plain.shared().write(term, &mut stream),
            _ if !size.tree.is_at_most(LARGEST_TREE) => return Err(too_large(size)),
            Format::Tree => plain.write(term, &mut stream),
            Format::Debruijn => plain.lambdas(Lambdas::DeBruijn).write(term, &mut stream),
            Format::Latex => print::latex(graph, term, &mut stream),
            Format::Blc => print::blc(graph, term, &mut stream).map_err(|why| {
                Failure::unusable(format!("the result cannot be written as BLC: {why}"))
                    .with_help("BLC holds only closed terms of the pure calculus")
            })?,
        }
        stream.written?;
        if progress::monitor().is_cancelled() {
            return Err(Failure::stopped("printing", Stopped::Cancelled));
        }
        Ok(writeln!(out)?)
    }
}

fn too_large(size: Size) -> Failure {
    let (tree, limit) = (size.tree, with_commas(LARGEST_TREE));
    let message = format!(
        "the result is too large to write as a tree: {tree} nodes, and the limit is {limit}"
    );
    let nodes = with_commas(size.nodes as u64);
    Failure::new(Status::Limit, message)
        .with_help(format!("--print shared writes its {nodes} distinct nodes"))
}

struct Stream<'a> {
    out: &'a mut dyn Write,
    written: io::Result<()>,
}

impl Sink for Stream<'_> {
    fn text(&mut self, text: &str) {
        if self.written.is_ok() {
            self.written = self.out.write_all(text.as_bytes());
        }
    }

    fn is_full(&self) -> bool {
        self.written.is_err() || progress::monitor().is_cancelled()
    }
}
