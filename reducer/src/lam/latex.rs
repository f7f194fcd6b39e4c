//! Turns LaTeX into plain `.lam` text, and remembers where each piece came from.

use std::ops::Range;

use super::spelling::{first_line, is_digits, is_name_character, length_while};
use super::{SyntaxError, comments};
use crate::print::latex_character;
use crate::text::Span;

/// Commands that change only how their argument looks.
const FONTS: &str = "mathrm mathit mathsf mathtt mathbf mathcal mathbb mathnormal boldsymbol bm \
    operatorname text textrm textit textsf texttt textbf textsc textnormal emph mbox ensuremath \
    mathop mathrel mathbin mathord mathpunct";
/// Those that mark a number as a numeral.
const BARS: &str = "overline underline bar";
const BLANKS: &str = ", ; : ! > / ( [ quad qquad enspace enskip thinspace medspace thickspace \
    negthinspace space left right big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr \
    displaystyle textstyle scriptstyle rm it sf tt bf nonumber notag noindent allowbreak \
    ulcorner urcorner";
/// Those whose first argument says nothing about the term.
const ASIDES: &str = "begin hspace vspace phantom label tag color textcolor stackrel overset \
    documentclass usepackage";
const DEFINING_SIGNS: &str = "equiv coloneqq coloneq triangleq defeq eqdef doteq";

fn is_among(list: &str, command: &str) -> bool {
    list.split(' ').any(|listed| listed == command)
}

pub(super) fn is_font(command: &str) -> bool {
    is_among(FONTS, command) || is_among(BARS, command)
}

pub(super) fn is_defining_sign(command: &str) -> bool {
    is_among(DEFINING_SIGNS, command)
}

/// Each piece of a translation, and the piece of LaTeX that it stands for.
#[derive(Debug, Default)]
pub(super) struct Origins(Vec<(Range<usize>, Range<usize>)>);

impl Origins {
    pub(super) fn of(&self, span: Span) -> Span {
        let piece_at = |offset| {
            let after = self.0.partition_point(|piece| piece.0.start <= offset);
            self.0.get(after.saturating_sub(1))
        };
        let end = piece_at(span.end.saturating_sub(1)).map_or(0, |piece| piece.1.end);
        let start = piece_at(span.start).filter(|_| span.start < span.end);
        (start.map_or(end, |piece| piece.1.start)..end).into()
    }
}

pub(super) fn translate(text: &str) -> Result<(String, Origins), SyntaxError> {
    let mut translator = Translator {
        text,
        position: 0,
        piece_start: 0,
        plain: String::new(),
        origins: Origins::default(),
        closers: Vec::new(),
        is_in_dollars: false,
        is_line_blank: true,
        has_word_ended: false,
    };
    while let Some(character) = translator.rest().chars().next() {
        translator.piece_start = translator.position;
        translator.piece(character)?;
    }
    Ok((translator.plain, translator.origins))
}

/// The name that a font's argument spells, unless it holds more than one.
fn one_word(argument: &str) -> Option<String> {
    let mut parts = argument.split('\\');
    let mut word = parts.next()?.to_owned();
    for part in parts {
        let (command, rest) = part.split_at(length_while(part, |it| it.is_ascii_alphabetic()));
        match command {
            "" if rest.starts_with(['_', '&', '%', '$']) => word.push_str(rest),
            "mbox" => word.push_str(&rest.strip_prefix('{')?.replacen('}', "", 1)),
            "lambda" => return None,
            _ => {
                word.push(latex_character(command)?);
                word.push_str(rest.trim_start());
            }
        }
    }
    Some(word).filter(|word| !word.contains(['{', ' ', '~', '.', '(']))
}

struct Translator<'a> {
    text: &'a str,
    position: usize,
    piece_start: usize,
    plain: String,
    origins: Origins,
    /// What the `}` of each open group becomes.
    closers: Vec<&'static str>,
    is_in_dollars: bool,
    is_line_blank: bool,
    /// Whether a letter that comes next starts another name.
    has_word_ended: bool,
}

impl<'a> Translator<'a> {
    fn piece(&mut self, character: char) -> Result<(), SyntaxError> {
        let rest = self.rest();
        if ["%", "--", "#", "//"].iter().any(|it| rest.starts_with(it)) {
            self.position += first_line(rest).len();
            return Ok(());
        } else if rest.starts_with("{-") && !rest.starts_with("{-}") || rest.starts_with("/*") {
            let comment = &rest[..comments::block_length(rest).unwrap_or(rest.len())];
            self.position += comment.len();
            self.write(comment);
            return Ok(());
        } else if [r"^\prime", r"^{\prime}", "^{'}"]
            .iter()
            .any(|it| self.take(it))
        {
            self.write("'");
            self.has_word_ended = true;
            return Ok(());
        }
        self.position += character.len_utf8();
        match character {
            '\\' => return self.command(),
            '$' => {
                self.take("$");
                self.is_in_dollars = !self.is_in_dollars;
                self.blank_or_end(!self.is_in_dollars);
            }
            // A line of `align` that starts in a later column goes on with the one above.
            '&' if self.is_line_blank => self.write("\t\t"),
            '&' | '~' => self.blank(),
            '{' => self.open_group(),
            '}' => match self.closers.pop() {
                Some("") => self.blank(),
                closer => self.write(closer.unwrap_or("}")),
            },
            '_' => self.subscript(),
            _ if character.is_alphanumeric() && self.has_word_ended => {
                self.blank();
                self.write(&rest[..character.len_utf8()]);
            }
            _ => self.write(&rest[..character.len_utf8()]),
        }
        Ok(())
    }

    fn command(&mut self) -> Result<(), SyntaxError> {
        let rest = self.rest();
        let letters = length_while(rest, |it| it.is_ascii_alphabetic());
        let name = &rest[..rest.ceil_char_boundary(letters.max(1))];
        if name.trim().is_empty() {
            self.blank();
            return Ok(());
        }
        self.position += name.len();
        match name {
            "lambda" | "uplambda" | "textlambda" => self.write("λ"),
            // As it is written in a string of some programming language.
            "\\" if self.take("lambda") => self.write("λ"),
            "\\" => {
                self.skip_option();
                let next_line = self.rest().trim_start().trim_start_matches(['&', ' ']);
                self.blank_or_end(!next_line.starts_with(r"\quad"));
            }
            "end" | ")" | "]" => {
                if name == "end" {
                    self.argument();
                }
                self.blank_or_end(true);
            }
            "ldotp" | "cdot" => self.write("."),
            "prime" => self.write("'"),
            "_" | "&" | "%" | "$" | "{" | "}" => self.write(name),
            _ if is_defining_sign(name) => self.write("≡"),
            _ if is_among(BLANKS, name) => self.blank(),
            _ if is_among(ASIDES, name) => {
                self.take("*");
                self.skip_option();
                if matches!(self.argument(), Some("array" | "tabular" | "alignat")) {
                    self.argument();
                }
                self.blank();
            }
            _ if is_font(name) => return self.font(name),
            _ if let Some(character) = latex_character(name) => self.word(&character.to_string()),
            _ => {
                // Our own `\x. b` may stand among LaTeX's.
                let line = &rest[..rest.floor_char_boundary(200)];
                let binders = length_while(line, |it| is_name_character(it) || it == ' ');
                if !line[binders..].starts_with(['.', '-', '→']) {
                    return Err(self.unknown(name));
                }
                self.position -= name.len();
                self.write("\\");
            }
        }
        Ok(())
    }

    fn font(&mut self, command: &str) -> Result<(), SyntaxError> {
        let before = self.position;
        match self.argument().and_then(|it| one_word(it.trim())) {
            Some(word) if is_digits(&word) || !is_among(BARS, command) => self.word(&word),
            _ if is_among(BARS, command) => return Err(self.unknown(command)),
            _ => {
                self.position = before;
                self.blank();
            }
        }
        Ok(())
    }

    /// Braces group a term, unless they hold a whole formula or only a sign.
    fn open_group(&mut self) {
        let inside = self.rest().trim_start();
        let signs = length_while(inside, |it| ".:=, ".contains(it));
        let is_only_layout = inside[signs..].starts_with('}')
            || [
                r"\displaystyle",
                r"\textstyle",
                r"\begin",
                r"\stackrel",
                r"\overset",
                r"\equiv",
            ]
            .iter()
            .any(|command| inside.starts_with(command));
        self.closers.push(if is_only_layout { "" } else { ")" });
        match is_only_layout {
            true => self.blank(),
            false => self.write("("),
        }
    }

    fn subscript(&mut self) {
        let (before, follows_sign) = (self.position, self.plain.ends_with(['=', '≡']));
        match self.argument().map(str::trim) {
            Some(note) if follows_sign && (note.contains("def") || note.contains("df")) => {}
            Some(index) if index.chars().all(is_name_character) => {
                self.write(&format!("_{index}"));
                self.has_word_ended = true;
            }
            _ => {
                self.position = before;
                self.write("_");
            }
        }
    }

    /// Takes a group in braces, if a short one comes next.
    fn argument(&mut self) -> Option<&'a str> {
        const LONGEST: usize = 200;
        let rest = self.rest().trim_start_matches(' ').strip_prefix('{')?;
        let mut depth = 1;
        let length = rest.bytes().take(LONGEST).position(|byte| {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            depth == 0
        })?;
        self.position = self.text.len() - rest.len() + length + 1;
        Some(&rest[..length])
    }

    fn skip_option(&mut self) {
        let rest = self.rest();
        if let Some(length) = rest.bytes().take(80).position(|byte| byte == b']')
            && rest.starts_with('[')
        {
            self.position += length + 1;
        }
    }

    fn word(&mut self, word: &str) {
        if self.plain.ends_with(is_name_character) {
            self.blank();
        }
        self.write(word);
        self.has_word_ended = true;
        let ahead = self.rest().trim_start_matches(' ');
        if ahead.starts_with(['_', '\'']) || ahead.starts_with(r"^{\prime") {
            self.position = self.text.len() - ahead.len();
        }
    }

    fn blank_or_end(&mut self, ends_statement: bool) {
        // Before anything else on its line, `;` might be taken for a comment.
        match (ends_statement, self.is_line_blank) {
            (true, true) => {
                self.plain.truncate(self.plain.trim_end().len());
                let length = self.plain.len();
                while self
                    .origins
                    .0
                    .pop_if(|piece| piece.0.start >= length)
                    .is_some()
                {}
                self.write(if length == 0 { "" } else { " ;" });
            }
            (true, false) => self.write(" ;"),
            (false, _) => self.blank(),
        }
    }

    /// A command that shows nothing does not indent its line, and nor do the spaces after it.
    fn blank(&mut self) {
        match self.is_line_blank {
            true => self.position += length_while(self.rest(), |it| it == ' '),
            false => self.write(" "),
        }
    }

    fn write(&mut self, piece: &str) {
        let start = self.plain.len();
        self.plain.push_str(piece);
        let origin = self.piece_start..self.position;
        self.origins.0.push((start..self.plain.len(), origin));
        self.is_line_blank = piece == "\n" || self.is_line_blank && piece.trim().is_empty();
        self.has_word_ended = false;
    }

    fn take(&mut self, expected: &str) -> bool {
        if !self.rest().starts_with(expected) {
            return false;
        }
        self.position += expected.len();
        true
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn unknown(&self, command: &str) -> SyntaxError {
        let span = (self.piece_start..self.position).into();
        SyntaxError::new(
            span,
            format!("the LaTeX command `\\{command}` is not read here"),
        )
        .with_help(
            r"write macros out, with `\lambda` for a function and `\mathit{name}` for a name",
        )
    }
}
