//! A chart as PDF, made from the few kinds of element in its SVG. Text is set in Helvetica, which every viewer has.

use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str};
use roxmltree::{Document, Node};

const FONT: Name<'_> = Name(b"F");
/// The widths of Helvetica's characters from the blank to the tilde, in thousandths of its size.
const WIDTHS: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556,
    556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278,
    500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469,
    556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500,
    278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
/// The ellipsis in the font's encoding.
const ELLIPSIS: u8 = 0x85;

pub(super) fn from_svg(svg: &str) -> Result<Vec<u8>, roxmltree::Error> {
    let (document, mut content) = (Document::parse(svg)?, Content::new());
    let root = document.root_element();
    let (width, height) = (number(root, "width"), number(root, "height"));
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]);
    root.children().for_each(|element| draw(&mut content, element));

    let ([catalog, pages, page, font, stream], mut pdf) = ([1, 2, 3, 4, 5].map(Ref::new), Pdf::new());
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    pdf.page(page)
        .parent(pages)
        .media_box(Rect::new(0.0, 0.0, width, height))
        .contents(stream)
        .resources()
        .fonts()
        .pair(FONT, font);
    pdf.type1_font(font).base_font(Name(b"Helvetica")).encoding_predefined(Name(b"WinAnsiEncoding"));
    pdf.stream(stream, &content.finish());
    Ok(pdf.finish())
}

fn number(element: Node<'_, '_>, name: &str) -> f32 {
    element.attribute(name).and_then(|text| text.parse().ok()).unwrap_or(0.0)
}

/// As it looks on white, so that the file needs no transparency.
fn colour(element: Node<'_, '_>, name: &str) -> Option<[f32; 3]> {
    let code = u32::from_str_radix(element.attribute(name)?.strip_prefix('#')?, 16).ok()?;
    let opacity = if element.has_attribute("opacity") { number(element, "opacity") } else { 1.0 };
    Some([16, 8, 0].map(|shift| 1.0 - opacity * (1.0 - (code >> shift & 0xff) as f32 / 255.0)))
}

fn draw(content: &mut Content, element: Node<'_, '_>) {
    let fill = colour(element, "fill");
    fill.into_iter().for_each(|[red, green, blue]| _ = content.set_fill_rgb(red, green, blue));
    let coordinates = match element.tag_name().name() {
        "text" => return write(content, element),
        "line" => Vec::from(["x1", "y1", "x2", "y2"].map(|name| number(element, name))),
        _ => element
            .attribute("points")
            .unwrap_or_default()
            .split([' ', ','])
            .filter_map(|it| it.parse().ok())
            .collect(),
    };
    let ([x, y, rest @ ..], stroke) = (&coordinates[..], colour(element, "stroke")) else { return };
    if let Some([red, green, blue]) = stroke {
        content.set_stroke_rgb(red, green, blue).set_line_width(number(element, "stroke-width").max(1.0));
    }
    content.move_to(*x, *y);
    rest.chunks_exact(2).for_each(|point| _ = content.line_to(point[0], point[1]));
    if fill.is_some() {
        content.fill_nonzero()
    } else {
        content.stroke()
    };
}

fn write(content: &mut Content, element: Node<'_, '_>) {
    let code = |c: char| {
        if c == '…' {
            ELLIPSIS
        } else {
            u8::try_from(c).ok().filter(|code| !(0x7f..0xa0).contains(code)).unwrap_or(b'?')
        }
    };
    let (text, size) = (
        Vec::from_iter(element.text().unwrap_or_default().trim().chars().map(code)),
        number(element, "font-size"),
    );
    let width = |&code: &u8| {
        if code == ELLIPSIS { 1000 } else { *WIDTHS.get(usize::from(code).wrapping_sub(32)).unwrap_or(&556) }
    };
    let length = text.iter().map(|code| f32::from(width(code))).sum::<f32>() * size / 1000.0;
    let along = match element.attribute("text-anchor") {
        Some("middle") => -length / 2.0,
        Some("end") => -length,
        _ => 0.0,
    };
    let shift = element.attribute("dy").unwrap_or_default();
    let share = |unit| shift.strip_suffix(unit).and_then(|share: &str| share.parse::<f32>().ok());
    let down = size * share("em").or(share("ex").map(|ex| ex * 0.52)).unwrap_or(0.0);
    let (x, y) = (number(element, "x"), number(element, "y"));
    // The only text that is turned runs upwards.
    let matrix = if element.has_attribute("transform") {
        [0.0, -1.0, -1.0, 0.0, x + down, y - along]
    } else {
        [1.0, 0.0, 0.0, -1.0, x + along, y + down]
    };
    content.begin_text().set_font(FONT, size).set_text_matrix(matrix).show(Str(&text)).end_text();
}
