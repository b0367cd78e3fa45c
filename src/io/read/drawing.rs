//! From a file's bytes to its features or its rows, by whichever format they are in.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::checks::check_bytes;
use super::contents::{Contents, FileLayout, Space};
use super::features::{Collection, Feature};
use super::table::{self, Table};
use super::{decode, foreign, geojson, geqdsk};
use crate::error::{Error, ErrorKind, Result, fail, spelt_out};
use crate::io::text::io_error;
use crate::limits;

/// A reader, which gives nothing if the text is not in its format.
type Format = fn(&str) -> Option<Result<Collection>>;

/// A text that is in none of these is a table.
const FORMATS: [Format; 2] = [geojson::read, geqdsk::read];

/// All that a file holds, before one feature or two banks are taken from it as an [`Outline`](crate::Outline).
#[derive(Clone, Debug)]
pub struct Drawing {
    body: Body,
    encoding: Option<&'static str>,
    file: Option<String>,
}

#[derive(Clone, Debug)]
enum Body {
    Features(Collection),
    Table(Table),
}

impl Drawing {
    /// Reads a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, |_, _| None)
    }

    /// Reads a file that may be in a map format of the caller's.
    ///
    /// `other` is asked first, with the bytes and, if they are text, with that text. It answers nothing if the format is not
    /// its own, and otherwise the format's name with the features or with a sentence on what is wrong.
    pub fn read_with(
        path: impl AsRef<Path>,
        other: impl FnOnce(&[u8], Option<&str>) -> Option<(&'static str, std::result::Result<Vec<Feature>, String>)>,
    ) -> Result<Self> {
        let path = path.as_ref();
        let name = Some(spelt_out(path.display().to_string()));
        let failed = |error| io_error("read", path, &error);
        let file = File::open(path).map_err(failed)?;
        check_bytes(file.metadata().map_err(failed)?.len()).map_err(|error| in_file(&name, error))?;
        let mut bytes = Vec::new();
        // A pipe has no length to check beforehand.
        file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
        let drawing = Self::parse_with(&bytes, other).map_err(|error| in_file(&name, error))?;
        Ok(Self { file: name, ..drawing })
    }

    /// Reads the bytes of a file.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::parse_with(bytes, |_, _| None)
    }

    fn parse_with(
        bytes: &[u8],
        other: impl FnOnce(&[u8], Option<&str>) -> Option<(&'static str, std::result::Result<Vec<Feature>, String>)>,
    ) -> Result<Self> {
        check_bytes(bytes.len() as u64)?;
        let decoded = foreign::refuse_bytes(bytes).and_then(|()| decode::decode(bytes));
        let (text, encoding) = decoded.as_ref().ok().map(|(text, encoding)| (&**text, encoding.name())).unzip();
        let body = if let Some((name, features)) = other(bytes, text) {
            let features = features.map_err(|words| Error::new(ErrorKind::Format, words))?;
            let common = Contents { layout: FileLayout::Other(name), space: Space::Gis, ..Contents::default() };
            Body::Features(Collection::new(features, common)?)
        } else {
            Body::of(&decoded?.0)?
        };
        Ok(Self { body, encoding, file: None })
    }

    /// The closed boundaries of the file, or of one feature.
    pub(super) fn outline(self, feature: Option<&str>) -> Result<Contents> {
        self.take(feature, Collection::outline, table::outline)
    }

    /// The open lines of the file, or of one feature.
    pub(super) fn lines(self, feature: Option<&str>, wanted: usize) -> Result<Contents> {
        self.take(feature, Collection::lines, |table| table::lines(table, wanted))
    }

    fn take(
        self,
        feature: Option<&str>,
        of_features: fn(&Collection, Option<&str>) -> Result<Contents>,
        of_table: impl FnOnce(Table) -> Result<Contents>,
    ) -> Result<Contents> {
        let taken = match self.body {
            Body::Features(collection) => of_features(&collection, feature),
            Body::Table(table) if feature.is_none() => of_table(table),
            Body::Table(_) => {
                Err(Error::new(ErrorKind::Argument, "this file is a table, which has no features to choose from"))
            }
        };
        let mut contents = taken.map_err(|error| in_file(&self.file, error))?;
        contents.notes.splice(..0, self.encoding.map(|encoding| format!("in {encoding}")));
        contents.files.extend(self.file);
        Ok(contents)
    }
}

impl Body {
    fn of(text: &str) -> Result<Self> {
        if text.trim().is_empty() {
            fail!(Format, "the file is empty; give one point a line, as x and y");
        }
        foreign::refuse_text(text)?;
        match FORMATS.iter().find_map(|read| read(text)) {
            Some(collection) => collection.map(Self::Features),
            None => table::read(text).map(Self::Table),
        }
    }
}

fn in_file(name: &Option<String>, error: Error) -> Error {
    name.as_ref().map_or(error.clone(), |name| Error::new(error.kind(), format!("{name}: {error}")))
}
