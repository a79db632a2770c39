//! Opens a workbook by what it is, whatever its name says.

mod binary;
mod compound;
mod ods;
mod office;
mod package;
mod window;
mod xls;
mod xlsb;
mod xlsx;

pub use window::Window;

use crate::failure::{Budget, Failure, Reading};
use crate::sheet::Sheet;
use masterbelt_sdk::import::{Input, SourceFile};
use package::Package;

/// A worksheet, as its workbook lists it. Charts, dialogs and macro sheets have none.
pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

pub trait Workbook {
    /// Is called at most once for each tab.
    fn read(&mut self, tab: usize) -> Sheet;
}

pub type Opened = (Box<dyn Workbook>, Vec<Tab>);

pub fn open(file: &SourceFile, input: Input) -> Reading<Opened> {
    let head = input.read_at(0, 8);
    if head == compound::SIGNATURE {
        return xls::open(&input, Budget::new(file));
    }
    if !head.starts_with(b"PK\x03\x04") {
        return Err(Failure::NotAWorkbook);
    }
    let mut package = Package::open(input, Budget::new(file))?;
    match office::main_part(&mut package)? {
        Some(main) if main.ends_with(".bin") => office::open::<xlsb::Xlsb>(package, &main),
        Some(main) => office::open::<xlsx::Xlsx>(package, &main),
        None if ods::is_encrypted(&mut package)? => Err(Failure::Encrypted),
        None if package.has(ods::CONTENT) => ods::open(package, file),
        None => Err(Failure::NotAWorkbook),
    }
}
