//! Numbers as people and programs spell them.

use std::borrow::Cow;

/// Units that may stand beside a number. Compass letters are left out, because they change its sign.
const UNITS: [&str; 9] = ["mm", "cm", "km", "µm", "m", "ft", "in", "deg", "°"];
/// Marks that can only group thousands.
const GROUPING: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];
/// Longer than any number that a program prints.
const LONGEST: usize = 400;

/// What a point or a comma means in one file.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Mark {
    #[default]
    Unseen,
    Decimal,
    Thousands,
}

/// The habits of one file, which settle what `1,234` means.
#[derive(Clone, Copy, Default)]
pub(super) struct Spelling {
    point: Mark,
    comma: Mark,
    unit: Option<&'static str>,
}

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Number(f64),
    /// A number whose one mark may be decimal or may group thousands.
    Ambiguous,
    Text,
}

impl Spelling {
    /// Learns from the cells that can be read in only one way. Semicolons between cells imply decimal commas.
    pub(super) fn learn<'a>(cells: impl Iterator<Item = &'a str>, semicolons: bool) -> Self {
        let mut spelling = Self::default();
        for cell in cells {
            let (digits, unit) = without_unit(cell);
            let Some(parts) = Parts::of(digits) else { continue };
            spelling.unit = spelling.unit.or(unit);
            for (symbol, mark) in [('.', &mut spelling.point), (',', &mut spelling.comma)] {
                if parts.whole.contains(symbol) {
                    *mark = Mark::Thousands;
                } else if parts.mark == Some(symbol) && !parts.may_group() && *mark == Mark::Unseen {
                    *mark = Mark::Decimal;
                }
            }
        }
        if semicolons && spelling.point == Mark::Unseen && spelling.comma == Mark::Unseen {
            spelling.comma = Mark::Decimal;
        }
        spelling
    }

    pub(super) fn decimal_comma(&self) -> bool {
        self.comma == Mark::Decimal
    }

    pub(super) fn read(&self, cell: &str) -> Value {
        let (digits, unit) = without_unit(cell);
        let Some(parts) = Parts::of(digits).filter(|_| unit.is_none() || unit == self.unit) else { return Value::Text };
        let (own, other) = if parts.mark == Some(',') { (self.comma, self.point) } else { (self.point, self.comma) };
        let groups = match (own, other) {
            _ if !parts.may_group() => false,
            (Mark::Thousands, _) => true,
            (Mark::Decimal, _) | (_, Mark::Thousands) => false,
            (Mark::Unseen, Mark::Unseen) if parts.mark == Some('.') => false,
            (Mark::Unseen, _) => return Value::Ambiguous,
        };
        let value = digits.parse().ok().filter(|_| !groups).or_else(|| {
            let whole: String = parts.whole.chars().filter(char::is_ascii_digit).collect();
            let (point, exponent) = (if groups { "" } else { "." }, parts.exponent.unwrap_or("0"));
            format!("{}{whole}{point}{}e{exponent}", parts.sign, parts.fraction).parse().ok()
        });
        value.filter(|value: &f64| value.is_finite()).map_or(Value::Text, Value::Number)
    }
}

/// Whether the cell is a number in some file's spelling.
pub(super) fn is_number(cell: &str) -> bool {
    Parts::of(without_unit(cell).0).is_some()
}

pub(super) fn is_unit(word: &str) -> bool {
    UNITS.contains(&word)
}

/// Whether the cell is what programs write in place of a number.
pub(super) fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 8] = ["nan", "inf", "infinity", "∞", "na", "n/a", "null", "none"];
    let word = cell.trim_start_matches(['+', '-']);
    WORDS.iter().any(|known| word.eq_ignore_ascii_case(known))
        || word.chars().all(|c| ".*?".contains(c))
        || is_spreadsheet_error(cell)
}

/// Whether the text starts with a spreadsheet's error, which must not pass for a comment.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"].iter().any(|error| text.starts_with(error))
}

/// The line with typographic minus signs and full-width characters in their plain forms.
pub(super) fn plain_signs(line: &str) -> Cow<'_, str> {
    if line.is_ascii() {
        return Cow::Borrowed(line);
    }
    let plain = |c| match c {
        '−' | '–' | '‐' | '‑' => '-',
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(c) - 0xFEE0) as u8),
        _ => c,
    };
    line.chars().map(plain).collect()
}

fn without_unit(cell: &str) -> (&str, Option<&'static str>) {
    if cell.ends_with(|c: char| c.is_ascii_digit()) {
        return (cell, None);
    }
    let split = UNITS.iter().find_map(|&unit| Some((cell.strip_suffix(unit)?.trim_end(), Some(unit))));
    split.unwrap_or((cell, None))
}

/// A number taken apart.
struct Parts<'a> {
    sign: &'a str,
    whole: &'a str,
    mark: Option<char>,
    fraction: &'a str,
    exponent: Option<&'a str>,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Option<Self> {
        if text.len() > LONGEST {
            return None;
        }
        let (sign, rest) = text.split_at(usize::from(text.starts_with(['+', '-'])));
        let (mantissa, exponent) = rest.split_once(['e', 'E', 'd', 'D']).map_or((rest, None), |(m, e)| (m, Some(e)));
        let last = mantissa.rfind(['.', ',']).map(|at| (at, char::from(mantissa.as_bytes()[at])));
        let (whole, mark, fraction) = match last {
            Some((at, mark)) if !mantissa[..at].contains(mark) => (&mantissa[..at], Some(mark), &mantissa[at + 1..]),
            _ => (mantissa, None, ""),
        };
        let sound = (all_digits(whole) || is_grouped(whole))
            && all_digits(fraction)
            && !(fraction.is_empty() && (whole.is_empty() || mark == Some(',')))
            && exponent.is_none_or(|exponent| exponent.parse::<i32>().is_ok());
        sound.then_some(Self { sign, whole, mark, fraction, exponent })
    }

    fn may_group(&self) -> bool {
        self.fraction.len() == 3 && self.exponent.is_none() && is_leading_group(self.whole)
    }
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_leading_group(text: &str) -> bool {
    (1..=3).contains(&text.len()) && all_digits(text) && !text.starts_with('0')
}

fn is_grouped(whole: &str) -> bool {
    let Some(mark) = whole.chars().find(|c| ".,".contains(*c) || GROUPING.contains(c)) else { return false };
    let mut groups = whole.split(mark);
    groups.next().is_some_and(is_leading_group) && groups.all(|group| group.len() == 3 && all_digits(group))
}
