//! Pictures and editor files keep what the modeller drew.

use crate::Desk;

/// Two components that share `Wire`. The arc into it bends.
const DRAWN: &str = r#"<pnml><shared-place name="Wire" initialMarking="0" invariant="&lt; inf"/>
<net id="Sender" active="true"><place id="Idle" name="Idle" initialMarking="1" positionX="100" positionY="200"/>
<place id="Wire" name="Wire" positionX="700" positionY="200"/><transition id="send" name="send" positionX="400" positionY="200" angle="45"/>
<arc id="1" source="Idle" target="send" type="timed" inscription="[1,2]"/>
<arc id="2" source="send" target="Wire" type="normal"><arcpath xCoord="420" yCoord="215"/>
<arcpath xCoord="555" yCoord="333"/><arcpath xCoord="700" yCoord="215"/></arc></net>
<net id="Receiver" active="true"><place id="Wire" name="Wire" positionX="30" positionY="30"/>
<transition id="take" name="take" positionX="30" positionY="130"/>
<arc id="3" source="Wire" target="take" type="timed" inscription="[0,7]"/></net></pnml>"#;

fn converted(flags: &str) -> String {
    let desk = Desk::new();
    desk.write("drawn.tapn", DRAWN);
    let run = desk.tapn(&format!("convert drawn.tapn {flags}"));
    assert_eq!(run.code, 0, "{run:?}");
    run.out
}

#[test]
fn a_picture_has_the_saved_positions_and_bends_of_each_component() {
    let picture = converted("--to svg");
    roxmltree::Document::parse(&picture).unwrap();
    for part in [r#"cx="115" cy="215""#, "L555 333", "rotate(-45 415 215)", ">Sender<", ">Receiver<", "[0,7]"]
    {
        assert!(picture.contains(part), "{part} in {picture}");
    }
    assert!(!converted("--to svg --new-layout").contains("L555 333"));
}

#[test]
fn one_component_can_be_shown() {
    for flags in ["--to svg", "--to svg --new-layout", "--to dot"] {
        let picture = converted(&format!("{flags} --component Receiver"));
        assert!(
            picture.contains("Wire") && picture.contains("[0,7]") && !picture.contains("Idle"),
            "{picture}"
        );
    }
    let desk = Desk::new();
    desk.tapn("convert net.tapn --to svg --component M").assert_refused("no active component `M`, only `N`");
    desk.tapn("convert net.tapn --to flat --component N").assert_refused("--component goes only");
}

#[test]
fn an_editor_file_keeps_the_drawing_and_a_new_one_routes_its_arcs() {
    let file = converted("--to tapn");
    assert!(
        file.contains(r#"positionX="400" positionY="200" angle="45""#)
            && file.contains(r#"xCoord="555" yCoord="333""#),
        "{file}"
    );
    let routed = Desk::new().tapn("convert net.tapn --to tapn").out;
    assert!(routed.contains(r#"<arcpath arcPointType="false" id="3""#), "{routed}");
}

#[test]
fn a_coloured_net_is_drawn_folded_and_a_large_one_is_wrapped() {
    let desk = Desk::new();
    desk.write("post.tapn", include_str!("../../../models/post-office.tapn"));
    let run = desk.tapn("convert post.tapn --to svg");
    assert!(
        run.out.matches(">Van<").count() == 1 && !run.out.contains("Van[") && !run.err.contains("unfolded"),
        "{run:?}"
    );

    desk.write("large.tapn", include_str!("../../../models/bawpc-reconstruction.tapn"));
    let picture = desk.tapn("convert large.tapn --to svg --new-layout").out;
    let picture = roxmltree::Document::parse(&picture).unwrap();
    let [width, height] = ["width", "height"]
        .map(|side| picture.root_element().attribute(side).unwrap().parse::<u32>().unwrap());
    assert!(width < 2 * height, "{width} by {height}");
}
