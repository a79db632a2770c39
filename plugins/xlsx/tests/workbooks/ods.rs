use crate::{cells, refusal, zipped};

fn book(row: &str, settings: &str) -> Vec<u8> {
    let table = format!("<table:table><table:table-row>{row}</table:table-row></table:table>");
    zipped(&[
        ("content.xml", format!("<office:spreadsheet>{table}</office:spreadsheet>")),
        ("settings.xml", settings.into()),
    ])
}

fn cell(attributes: &str, shown: &str) -> String {
    format!("<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>")
}

#[test]
fn the_format_of_a_number_is_worked_out_from_what_it_shows_in_any_language() {
    for (kind, value, shown, expected) in [
        ("float", "7", "007", "7 shown 007"),
        ("float", "7.1", "7,10", "7.1 shown 7.10"),
        ("float", "101102103", "101.102.103", "101102103 shown 101,102,103"),
        ("float", "1500", "1\u{202f}500", "1500 shown 1,500"),
        ("float", "1500", "1500", "1500"),
        ("float", "1.234", "1.234", "1.234"),
        ("float", "0.5", "0.5", "0.5"),
        ("float", "1", "TRUE", "1 shown TRUE"),
        ("currency", "1500", "$1,500.00", "1500"),
        ("percentage", "0.5", "50 %", "0.5 shown 50%"),
        ("float", "12000", "1.20E+04", "12000 shown 1.20E+04"),
    ] {
        let cell = cell(&format!(r#"office:value-type="{kind}" office:value="{value}""#), shown);
        assert_eq!(cells(&book(&cell, "")), [format!("A1 number {expected}")], "{shown}");
    }
}

#[test]
fn times_come_out_as_from_the_other_formats() {
    for (stored, shown, expected) in [
        ("PT25H00M00S", "01:00", "PT25H0M0S"),
        ("PT1088466H00M00S", "18:00", "2024-03-01T18:00:00"),
        ("PT1088466H00M00S", "1088466:00", "PT1088466H0M0S"),
        ("-PT01H30M00S", "-1:30", "-PT1H30M0S"),
        ("PT11H59M59.999999997S", "12:00", "12:00:00"),
    ] {
        let cell = cell(&format!(r#"office:value-type="time" office:time-value="{stored}""#), shown);
        assert_eq!(cells(&book(&cell, "")), [format!("A1 date {expected}")]);
    }
}

#[test]
fn text_is_joined_without_notes_or_guides() {
    let shown = "a<text:s text:c=\"2\"/><text:span>b&amp;</text:span><text:tab/></text:p>\n<text:p>\
        <text:ruby><text:ruby-base>剣</text:ruby-base><text:ruby-text>けん</text:ruby-text></text:ruby>\
        <office:annotation><text:p>note</text:p></office:annotation>!";
    let cell = cell(r#"office:value-type="string" table:number-columns-repeated="2""#, shown);
    assert_eq!(cells(&book(&cell, "")), ["A1 a  b&\t\n剣!", "B1 a  b&\t\n剣!"]);
}

#[test]
fn results_may_be_missing_or_stale() {
    let saved = cell(r#"table:formula="of:=1" office:value-type="float" office:value="1""#, "1");
    let row = saved.clone() + r#"<table:table-cell table:formula="of:=1"/>"#;
    assert_eq!(cells(&book(&row, "")), ["A1 number 1", "B1 unsavedformula "]);
    let manual = r#"<config:config-item config:name="AutoCalculate">false</config:config-item>"#;
    assert_eq!(cells(&book(&saved, manual)), ["A1 number 1 stale"]);
}

#[test]
fn repeated_cells_count_against_the_limit() {
    let cell = cell(r#"table:number-columns-repeated="4000000000""#, "a");
    assert_eq!(refusal(&book(&cell, "")).0, "unpacks_too_large");
}
