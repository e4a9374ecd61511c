//! Finds the table in a CSV file, however a spreadsheet has saved it.

use csv::{StringRecord, StringRecordsIntoIter};

/// The first line that names all the `wanted` columns, and the lines below it. What stands above is passed over,
/// such as a title or `sep=;`.
pub(crate) fn find_table<'a>(
    text: &'a str,
    wanted: &[&str],
) -> Option<(StringRecord, StringRecordsIntoIter<&'a [u8]>)> {
    b",;\t|".iter().find_map(|&delimiter| {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        let mut records = builder.from_reader(text.as_bytes()).into_records();
        let is_header = |record: &StringRecord| {
            let names = column_names(record);
            wanted.iter().all(|wanted| names.iter().any(|name| name == *wanted))
        };
        Some((records.by_ref().flatten().find(is_header)?, records))
    })
}

/// The cells of a header, in lower case and without blanks around them.
pub(crate) fn column_names(record: &StringRecord) -> StringRecord {
    record.iter().map(|name| name.trim().to_lowercase()).collect()
}
