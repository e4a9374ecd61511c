//! One model as different programs and people save it.

use tapn_engine::format::{Model, decode, read_model};

use crate::{assert_contains, assert_one_warning, assert_refused, read};

const CLEAN: &str = r#"<pnml>
<net id="Café" active="true">
<place id="p" name="tasse chaude" initialMarking="1" invariant="&lt; inf"/>
<transition id="t"/>
<arc source="p" target="t" type="timed" inscription="[1,inf)"/>
</net>
<query name="q" capacity="0" query="EF Café.tasse chaude = 0"/>
</pnml>"#;

#[track_caller]
fn read_as_clean(bytes: impl AsRef<[u8]>) -> Model {
    let (model, clean) = (read_model(bytes.as_ref()).unwrap(), read(CLEAN));
    assert_eq!(model.net, clean.net);
    assert_eq!(model.queries[0].query.as_ref().unwrap(), clean.queries[0].query.as_ref().unwrap());
    model
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn unicode_is_read_with_or_without_a_byte_order_mark() {
    for text in [CLEAN.to_owned(), format!("\u{FEFF}{CLEAN}")] {
        read_as_clean(&text);
        read_as_clean(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        read_as_clean(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    read_as_clean(format!(r#"<?xml version="1.0" encoding="UTF-16"?>{CLEAN}"#));
    assert_refused([0xFF, 0xFE, b'<'], "not valid UTF-16LE");
}

#[test]
fn a_code_page_is_declared_or_assumed_with_a_warning() {
    let declared = |label| latin1(&format!("<?xml version='1.0' encoding='{label}'?>{CLEAN}"));
    assert_eq!(read_as_clean(declared("ISO-8859-1")).warnings, []);
    assert_one_warning(&read_as_clean(latin1(CLEAN)), "line 2, column 13: the file is not UTF-8");
    assert_refused(declared("EBCDIC"), "`EBCDIC` is not supported");
}

#[test]
fn other_text_is_decoded_alike_but_for_the_guess() {
    let marked = format!("\u{FEFF}{CLEAN}");
    assert_eq!(decode(marked.as_bytes()).unwrap(), CLEAN);
    assert_eq!(decode(&marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()).unwrap(), CLEAN);
    let cause = "line 2, column 13: the file is not valid UTF-8; save it as UTF-8";
    assert_contains(decode(&latin1(CLEAN)).unwrap_err(), cause);
    for (bytes, cause) in [
        (&b"<\0\0\0p\0\0\0"[..], "UTF-32"),
        (b"\0\0\0\0", "zero bytes"),
        (b"\x1F\x8B\x08", "compressed"),
        (b"PK\x03\x04", "workbook"),
    ] {
        assert_contains(decode(bytes).unwrap_err(), cause);
        assert_refused(bytes, cause);
    }
}

#[test]
fn an_error_after_a_guess_mentions_it() {
    let stray = ["EF Café.nothing = 0 ".as_bytes(), b"\xA0"].concat();
    assert_contains(read(CLEAN).read_queries(&stray).unwrap_err(), "column 21: the file is not UTF-8");
    assert_refused(latin1(&CLEAN.replace("[1,", "[é,")), "read as Windows-1252");
    assert_contains(read(CLEAN).read_queries(b" \n").unwrap_err(), "the file is empty");
}

#[test]
fn an_accent_may_follow_its_letter_in_the_model_or_the_query() {
    let apart = |text: &str| text.replace('é', "e\u{301}");
    let name = "Café.tasse chaude";
    assert_eq!(read(&apart(CLEAN)).place(name).unwrap(), read(CLEAN).place(&apart(name)).unwrap());
}

#[test]
fn spelling_does_not_change_the_net() {
    for (from, to) in [
        ("\n", "\r\n"),
        ("\"", "'"),
        ("inf", "∞"),
        ("é", "&#233;"),
        ("[1,inf)", " [ 1 , INF ) "),
        ("initialMarking", "initialmarking"),
        ("EF ", "ef\n  "),
        ("<pnml>", "<!DOCTYPE pnml><!-- saved --><pnml xmlns='urn:any'>"),
    ] {
        assert_eq!(read_as_clean(CLEAN.replace(from, to)).warnings, []);
    }
}

#[test]
fn lines_are_counted_for_every_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        assert_refused(CLEAN.replace('\n', ending).replace("[1,", "[x,"), "line 5, column 1");
        let far = format!("<pnml><!--{}é-->", format!("é{ending}").repeat(3000));
        assert_refused(far + "<place/></pnml>", "line 3001, column 5");
    }
}
