//! `MasterData`, and the two files that hold the code shared by all masters.

use crate::names::outside_helpers;
use crate::package::Package;
use crate::runtime;
use crate::settings::Storage;
use crate::syntax::{Case, Expr, Member, Stmt, function, quoted, returning, spread, struct_type};
use masterbelt_sdk::analysis::has_integer_key;
use masterbelt_sdk::sqlite;

impl Package<'_> {
    pub fn query_runtime(&self) -> Vec<String> {
        let executor = if self.settings.storage == Storage::Sql { runtime::SQL } else { runtime::MEMORY };
        runtime::declarations(&[runtime::QUERY, executor, runtime::NUMBERS].concat())
    }

    pub fn master_data(&self) -> Vec<String> {
        let masters = self.program.masters.iter().zip(&self.names.masters);
        let slots: Vec<Member> = masters
            .map(|(master, names)| Member::new(&names.slot, format!("*{}", self.executor_type(master))))
            .collect();
        let docs = "// MasterData is one dataset. It never changes, so goroutines may share it.\n";
        let mut declarations = vec![format!("{docs}type MasterData {}\n", struct_type(&slots))];
        declarations.extend(runtime::declarations(runtime::CONTEXT));
        let reader = match self.settings.storage {
            Storage::Memory => {
                declarations.extend(self.memory_constructors());
                vec![runtime::JSON]
            }
            Storage::Sql => {
                declarations.extend(self.sql_constructor_and_tables());
                let mut columns =
                    self.program.masters.iter().flat_map(|master| sqlite::columns(self.program, master.id));
                let has_json = columns.any(|column| column.storage == sqlite::Storage::Json);
                if has_json { vec![runtime::SQL_JSON, runtime::JSON] } else { Vec::new() }
            }
        };
        declarations.extend(self.names.decoders.keys().map(|ty| self.decoder_declaration(ty)));
        declarations.extend(runtime::declarations(&reader.concat()));
        declarations
    }

    fn memory_constructors(&self) -> Vec<String> {
        let mut scope = self.names.scope.child();
        ["data", "in", "name", "record"].into_iter().for_each(|name| scope.reserve(name));
        let (mut variables, mut parameters, mut slots) = (Vec::new(), Vec::new(), Vec::new());
        let (mut keys, mut cases, mut checks) = (Vec::new(), Vec::new(), Vec::new());
        for (master, names) in self.program.masters.iter().zip(&self.names.masters) {
            let variable = scope.fresh(&outside_helpers(&names.slot));
            parameters.push(format!("{variable} []{}", names.own.record));
            let as_integer = if has_integer_key(self.program, master) { "integerAsInt64" } else { "nil" };
            let arguments = [Expr::from(&variable), self.key_of_record(master), as_integer.into()];
            slots.push((&names.slot, Expr::apply("newMemoryExecutor", arguments)));
            let check = format!("data.{}.refuseRepeatedKeys(in, {})", names.slot, quoted(&master.table_name));
            checks.push(Stmt::Line(check));
            keys.push(quoted(&format!("{}?", master.table_name)));
            let read = format!("{variable} = listDecoder({})(in)", self.decoder(&master.record_type));
            cases.push(Case::new(quoted(&master.table_name), Stmt::Line(read)));
            variables.push(variable);
        }
        let docs = "// NewMasterData copies the slices and indexes them by primary key. Of two\n\
                    // records with one key, FindBy and joins see the first. The slices and maps\n\
                    // within records are not copied, and must not change afterwards.\n";
        let built = Expr::unary("&", Expr::keyed("MasterData", slots));
        let constructor = returning(&format!("NewMasterData{} *MasterData", spread(&parameters)), built);

        let mut body: Vec<Stmt> =
            parameters.iter().map(|parameter| Stmt::Line(format!("var {parameter}"))).collect();
        body.push(super::json::field_loop(&keys, cases));
        body.push(Stmt::Line(format!("data := NewMasterData{}", spread(&variables))));
        body.extend(checks);
        body.push(Stmt::give("data"));
        let decoder = function("decodeMasterData(in *jsonReader) *MasterData", &body);
        vec![docs.to_owned() + &constructor, runtime::declarations(runtime::LOAD).concat(), decoder]
    }
}
