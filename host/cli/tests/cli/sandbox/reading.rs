//! An importer as the host's phases use it: file after file, from inputs that are slow or that fail.

use super::guest;
use masterbelt_data::SourceReader;
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::OptionValue;
use masterbelt_sandbox::{Importer, Input, Limits, Role, Sandbox, SourceInput};
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

const LINES: &str = "a\nb\nc\nd\ne";

fn importer(role: Role, limits: Limits) -> Importer {
    let sandbox = Sandbox::new(Some(Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache")));
    sandbox.load("guest", guest(role), limits).unwrap().importer()
}

fn open(importer: &mut Importer, content: impl Input + 'static) -> Result<(), String> {
    open_sized(importer, content, LINES.len())
}

fn open_sized(importer: &mut Importer, content: impl Input + 'static, size: usize) -> Result<(), String> {
    let input = SourceInput {
        name: "lines.txt".into(),
        path: "lines.txt".into(),
        size: size as u64,
        content: Box::new(content),
        max_unpacked_size: 100,
        max_cell_size: 100,
        max_columns: 100,
    };
    outcome(|diagnostics| importer.open(input, diagnostics))
}

/// The text of the first batches.
fn read(importer: &mut Importer, order: &str, batches: usize) -> Result<String, String> {
    let options = [("do".to_owned(), OptionValue::String(order.into()))].into();
    outcome(|diagnostics| {
        importer.candidates("Items", &options, None, diagnostics)?;
        importer.begin(0, diagnostics)?;
        (0..batches).map(|_| Some(importer.next_batch(diagnostics)?.text)).collect()
    })
}

/// The value if there was no diagnostic, and otherwise their codes.
fn outcome<T>(call: impl FnOnce(&mut Vec<Diagnostic>) -> Option<T>) -> Result<T, String> {
    let mut diagnostics = Vec::new();
    let value = call(&mut diagnostics).filter(|_| diagnostics.is_empty());
    value.ok_or_else(|| diagnostics.iter().map(|it| it.code.replace("masterbelt.plugin.", "")).collect())
}

#[test]
fn what_was_read_ahead_is_dropped_with_its_diagnostics() {
    let mut importer = importer(Role::Importer, Limits::default());
    open(&mut importer, Cursor::new(LINES)).unwrap();
    assert_eq!(read(&mut importer, "report-and-succeed", 3).unwrap(), "abc");
    assert_eq!(read(&mut importer, "report-and-succeed", 4).unwrap_err(), "unruly.remark");
    assert_eq!(read(&mut importer, "behave", 9).unwrap(), "abcde");
}

#[test]
fn a_trap_loses_the_open_file_but_not_the_next() {
    let mut importer = importer(Role::Importer, Limits::default());
    open(&mut importer, Cursor::new(LINES)).unwrap();
    assert_eq!(read(&mut importer, "trap", 4).unwrap_err(), "trapped");
    assert_eq!(read(&mut importer, "behave", 1).unwrap_err(), "trapped");
    open(&mut importer, Cursor::new("v\nw\nx\ny\nz")).unwrap();
    assert_eq!(read(&mut importer, "behave", 6).unwrap(), "vwxyz");
}

#[test]
fn small_and_large_files_take_turns_on_one_importer() {
    let take_turns = || {
        let mut importer = importer(Role::Importer, Limits::default()).with_spare_stack(48 << 20);
        for text in [LINES.to_owned(), "x\n".repeat(400_000), "v\nw".to_owned()] {
            open_sized(&mut importer, Cursor::new(text.clone()), text.len()).unwrap();
            assert_eq!(read(&mut importer, "behave", 2).unwrap(), text[..3].replace('\n', ""));
        }
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(take_turns).unwrap().join().unwrap();
}

#[test]
fn a_file_that_shrinks_is_an_error() {
    let mut importer = importer(Role::Importer, Limits::default());
    assert_eq!(open(&mut importer, Cursor::new("a\nb")).unwrap_err(), "input_unreadable");
}

#[test]
fn only_an_importer_imports() {
    let mut importer = importer(Role::Exporter, Limits::default());
    assert_eq!(open(&mut importer, Cursor::new(LINES)).unwrap_err(), "wrong_role");
}

#[test]
fn waiting_for_the_host_costs_no_time() {
    struct Slow(Cursor<&'static str>);
    impl Read for Slow {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            std::thread::sleep(std::time::Duration::from_millis(1500));
            self.0.read(buffer)
        }
    }
    impl Seek for Slow {
        fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
            self.0.seek(to)
        }
    }
    let mut importer = importer(Role::Importer, Limits { time_seconds: 1.0, ..Limits::default() });
    assert_eq!(open(&mut importer, Slow(Cursor::new(LINES))), Ok(()));
}
