//! Reads results files, as they were written or as a spreadsheet saved them again.

use std::path::Path;

use csv::{DeserializeErrorKind, StringRecord};

use super::results::{FORMAT, Row};
use crate::shared::files::{self, Diagnostic, column_names};

/// The columns that hold one of a few fixed words.
const KEYWORDS: [&str; 3] = ["stop", "verdict", "expected"];

/// The rows of a results file, in order.
pub(crate) fn read(path: &Path) -> Result<Vec<Row>, Diagnostic> {
    parse(&files::read_text(path)?).map_err(|cause| Diagnostic::new(path.display(), cause))
}

pub(crate) fn parse(text: &str) -> Result<Vec<Row>, String> {
    let text = text.replace("\r\n", "\n");
    let mut sheet = Sheet::find(&text)
        .ok_or("it is not a results file: no line names the columns `format` and `family`")?;
    let names = || sheet.header.iter().filter(|name| !name.is_empty());
    if let Some(name) = names().find(|name| names().filter(|other| other == name).count() > 1) {
        return Err(format!("there are two columns `{name}`"));
    }
    let mut rows = Vec::new();
    while let Some(record) = sheet.records.next() {
        let record = record.map_err(|error| error.to_string())?;
        let line = record.position().map_or(0, csv::Position::line);
        // A header comes again where files were joined end to end.
        if record.iter().any(|cell| !cell.trim().is_empty()) && column_names(&record) != sheet.header {
            rows.push(sheet.row(&record).map_err(|cause| format!("line {line}: {cause}"))?);
        }
    }
    Ok(rows)
}

/// The rows below the header, and how they are spelled.
struct Sheet<'a> {
    header: StringRecord,
    records: csv::StringRecordsIntoIter<&'a [u8]>,
    /// Whether blanks around cells are layout, as they are around the names of the columns.
    padded: bool,
    /// As the first time with a fraction has it.
    decimal_mark: Option<char>,
}

impl<'a> Sheet<'a> {
    fn find(text: &'a str) -> Option<Self> {
        let (header, records) = files::find_table(text, &["format", "family"])?;
        let padded = header.iter().any(|name| name.trim() != name);
        Some(Self { header: column_names(&header), records, padded, decimal_mark: None })
    }

    fn row(&mut self, record: &StringRecord) -> Result<Row, String> {
        let columns = self.header.len();
        if record.len() < columns || record.iter().skip(columns).any(|cell| !cell.trim().is_empty()) {
            let cells = record.len();
            let hint = if cells < columns { "; was the file cut short?" } else { "" };
            return Err(format!("there are {cells} cells for {columns} columns{hint}"));
        }
        let mut cells = Vec::new();
        for (name, cell) in self.header.iter().zip(record) {
            if name == "format" && whole_number(cell).ok() != Some(FORMAT.to_string()) {
                return Err(format!("the format is `{cell}`, and this tapn reads format {FORMAT}"));
            }
            cells.push(if name.ends_with("_seconds") {
                time(cell, &mut self.decimal_mark).map_err(|cause| format!("`{cell}` in `{name}` {cause}"))?
            } else if KEYWORDS.contains(&name) {
                cell.trim().to_lowercase()
            } else {
                (if self.padded { cell.trim() } else { cell }).to_owned()
            });
        }
        self.deserialize(cells)
    }

    /// Only `Row` knows which columns hold whole numbers, so each is tidied when `Row` refuses it.
    fn deserialize(&self, mut cells: Vec<String>) -> Result<Row, String> {
        loop {
            let error = match StringRecord::from(&cells[..]).deserialize(Some(&self.header)) {
                Ok(row) => return Ok(row),
                Err(error) => error,
            };
            let csv::ErrorKind::Deserialize { err, .. } = error.kind() else { return Err(error.to_string()) };
            let (DeserializeErrorKind::ParseInt(_), Some(column)) = (err.kind(), err.field()) else {
                return Err(err.kind().to_string().replace("missing field", "there is no column"));
            };
            let (name, cell) = (&self.header[column as usize], &mut cells[column as usize]);
            let refuse = |cause| format!("`{cell}` in `{name}` {cause}");
            let tidied = whole_number(cell).map_err(refuse)?;
            if tidied == *cell {
                return Err(refuse(if cell.is_empty() { "must be a number" } else { "is too large" }));
            }
            *cell = tidied;
        }
    }
}

/// Without the blanks and apostrophes that group digits or mark a cell as text.
fn without_spacing(cell: &str) -> String {
    cell.chars().filter(|&c| !c.is_whitespace() && !"'’".contains(c)).collect()
}

/// The digits of a number such as `1,234,567`, if `mark` parts them in threes.
fn ungrouped(number: &str, mark: char) -> Option<String> {
    let (first, rest) = number.split_once(mark)?;
    let digits = number.replace(mark, "");
    let in_threes = (1..=3).contains(&first.len()) && rest.split(mark).all(|group| group.len() == 3);
    (in_threes && !first.starts_with('0') && digits.bytes().all(|c| c.is_ascii_digit())).then_some(digits)
}

fn whole_number(cell: &str) -> Result<String, &'static str> {
    let number = without_spacing(cell);
    if let Some(digits) = ungrouped(&number, ',').or_else(|| ungrouped(&number, '.')) {
        let may_be_decimals = number.len() == digits.len() + 1 && digits.ends_with("000");
        return if may_be_decimals {
            Err("can be read in two ways; save it as plain digits")
        } else {
            Ok(digits)
        };
    }
    match number.replace(',', ".").parse::<f64>() {
        Ok(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value.to_string()),
        _ if number.is_empty() => Ok(number),
        _ => Err("is not a whole number"),
    }
}

/// With a decimal point. A file keeps to one mark, or else `1,234` could be a thousand times off.
fn time(cell: &str, decimal_mark: &mut Option<char>) -> Result<String, &'static str> {
    let mut number = without_spacing(cell);
    if let Some(mark) = number.chars().rfind(|c| ".,".contains(*c)) {
        if *decimal_mark.get_or_insert(mark) != mark {
            return Err("mixes decimal points and commas with earlier times; save without digit grouping");
        }
        let (whole, fraction) = number.rsplit_once(mark).unwrap_or_default();
        let digits = ungrouped(whole, if mark == '.' { ',' } else { '.' });
        number = format!("{}.{fraction}", digits.as_deref().unwrap_or(whole));
    }
    // The upper end, some thirty years, keeps ratios and axes finite.
    let is_time = number.parse().is_ok_and(|seconds: f64| (0.0..=1e9).contains(&seconds));
    if is_time || number.is_empty() { Ok(number) } else { Err("is not a time in seconds") }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::benchmark::measure::results::ResultsFile;

    /// A file of format 1, which every later release must read.
    const STORED: &str = "\
format,family,parameter,size,engine,setting,repetition,stop,verdict,expected,wall_seconds,cpu_seconds,\
peak_bytes,discovered,explored,stored,k,time_limit_seconds,memory_limit_mb,flags,engine_version,\
model_sha256,machine,shard,shards,started,detail,description
1,'=A1,n,4,tapn,plain,1,finished,not-satisfied,not-satisfied,0.25,,,9,5,6,3,1.0,64,'--inclusion off,\
tapn 0.1.0,ab,\"a, b\",,,7,,''quoted'
";

    #[test]
    fn format_1_reads_and_is_written_back_with_the_later_columns() {
        let rows = parse(STORED).unwrap();
        assert_eq!((&*rows[0].family, &*rows[0].description), ("=A1", "'quoted'"));
        assert_eq!((rows[0].wall_seconds, rows[0].cpu_seconds), (Some(0.25), None));

        let file = tempfile::NamedTempFile::new().unwrap();
        let mut results = ResultsFile::create(file.path()).unwrap();
        results.append(&rows[0]).unwrap();
        let widened =
            STORED.replace("description\n", "description,command\n").replace("quoted'\n", "quoted',\n");
        assert_eq!(std::fs::read_to_string(file.path()).unwrap(), widened);
    }

    #[test]
    fn what_a_spreadsheet_saves_reads_the_same() {
        let semicolons = STORED.replace(',', ";").replace("a; b", "a, b").replace("0.25", "0,25");
        let semicolons = semicolons.replace(";1.0;", ";1;");
        let saved = [
            format!("\u{FEFF}{}", semicolons.replace('\n', "\r\n")),
            format!("sep=;\n{semicolons};;;\n\n"),
            semicolons.replace(';', "\t").replace("0,25", "2,5E-01"),
            STORED.replace('\n', ",,\n").replace("finished", "Finished ").replace(",64,", ",64.00,"),
            STORED.replace("'=A1", "=A1").replace("''quoted", "'quoted").replace("format", "Format"),
        ];
        let file = tempfile::NamedTempFile::new().unwrap();
        let utf16 = saved[0].encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in saved.map(String::into_bytes).into_iter().chain([utf16]) {
            std::fs::write(file.path(), &bytes).unwrap();
            assert_eq!(
                read(file.path()).unwrap(),
                parse(STORED).unwrap(),
                "{}",
                String::from_utf8_lossy(&bytes)
            );
        }
        let grouped = STORED.replace("0.25,,,9,", "\"1,234.5\",,1.2E+10,\"1,234,567\",");
        let row = &parse(&grouped).unwrap()[0];
        assert_eq!(row.wall_seconds, Some(1234.5));
        assert_eq!((row.peak_bytes, row.discovered), (Some(12_000_000_000), Some(1_234_567)));
    }

    #[test]
    fn what_cannot_be_read_is_refused_with_its_cause() {
        for (from, to, cause) in [
            ("\n1,", "\n2,", "line 2: the format is `2`"),
            (",", ":", "not a results file"),
            ("0.25", "NaN", "line 2: `NaN` in `wall_seconds` is not a time"),
            ("0.25", "\"1,250\"", "mixes decimal points and commas"),
            (",64,", ",64.000,", "`64.000` in `memory_limit_mb` can be read in two ways"),
            (",64,", ",6.4,", "is not a whole number"),
            (",64,", ",64000000000,", "is too large"),
            (",7,,''quoted'\n", "", "cut short"),
            ("setting", "options", "there is no column `setting`"),
            ("cpu_seconds", "wall_seconds", "two columns `wall_seconds`"),
            ("finished", "done", "unknown variant `done`"),
        ] {
            let error = parse(&STORED.replace(from, to)).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
    }
}
