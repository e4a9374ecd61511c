use serde_json::json;

use crate::{Desk, NET};

/// Adds tokens without end.
pub(crate) const SOURCE: &str = r#"<pnml><net id="N">
<place id="p"/><transition id="t"/><outputArc source="t" target="p"/>
</net></pnml>"#;

#[test]
fn a_bounded_net_gets_its_least_k_and_the_maximum_of_each_place() {
    let desk = Desk::new();
    // `go` gives 7 tokens, and `grow` only renews them.
    let net = NET.replace(r#" weight="2""#, "").replace(r#"<arc id="2""#, r#"<arc weight="7" id="2""#);
    desk.write("seven.tapn", &net);
    for k in ["auto", "7", "100"] {
        let run = desk.tapn(&format!("bound seven.tapn -k {k} --json"));
        run.assert_says(0, r#""verdict":"bounded","bound":7,"#);
        let maxima = [("N.A", 1), ("N.B", 7), ("N.Never", 0)];
        let places =
            maxima.map(|(place, tokens)| json!({"place": place, "max_tokens": tokens, "bound": tokens}));
        assert_eq!(run.field("places"), [json!(places)]);
    }
    desk.tapn("bound seven.tapn").assert_says(0, "each place:\n    1  N.A\n    7  N.B\n    0  N.Never\n");
    desk.tapn("bound seven.tapn -k 6").assert_says(3, "the net is not 6-bounded");
    desk.tapn("bound seven.tapn -k 0").assert_refused("k is 0");
}

#[test]
fn a_search_that_is_cut_short_gives_no_bound() {
    let desk = Desk::new();
    desk.write("source.xml", SOURCE);
    for (flags, verdict, limit) in
        [("-k 9", "exceeds-k", "k"), ("-k 1000000000 --timeout 0.01", "inconclusive", "time")]
    {
        let run = desk.tapn(&format!("bound source.xml --json {flags}"));
        assert_eq!(run.code, 3);
        let fields = ["verdict", "limit", "bound"].map(|name| run.field(name).remove(0));
        assert_eq!(fields, [json!(verdict), json!(limit), json!(null)]);
    }
}

#[test]
fn an_unbounded_net_comes_with_the_steps_that_show_it_and_the_other_bounds() {
    let desk = Desk::new();
    let run = desk.tapn("bound net.tapn --json");
    assert_eq!((run.code, run.field("verdict")), (3, vec![json!("unbounded")]));
    let places = run.field("places").remove(0);
    assert_eq!(
        [&places[0]["bound"], &places[1]["unbounded"], &places[2]["bound"]],
        [&json!(1), &json!(true), &json!(0)]
    );
    desk.write("run.json", &run.field("repetitions")[0][0]["trace"].to_string());
    assert_eq!(desk.tapn("replay net.tapn run.json").code, 0);
    desk.tapn("bound net.tapn").assert_says(3, "can be repeated for ever and fills N.B");
}
