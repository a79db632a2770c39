//! Describes each master's table to the SQL executor.

use crate::package::Package;
use crate::syntax::{Expr, Stmt, function, quoted};
use crate::types::CONTEXT_PARAMETER;
use masterbelt_sdk::ir::{Master, Type, unlisted_feature};
use masterbelt_sdk::sqlite::{self, Column, Storage};

impl Package<'_> {
    pub(super) fn sql_constructor_and_tables(&self) -> Vec<String> {
        let mut body = vec![Stmt::Line("data := new(MasterData)".into()), Stmt::Line("var err error".into())];
        body.extend(self.names.masters.iter().map(|names| {
            on_error(format!("data.{}, err = {}(ctx, db); err != nil", names.slot, names.open))
        }));
        body.push(Stmt::Return(vec!["data".into(), "nil".into()]));
        let docs = "// NewSQLMasterData returns a dataset whose queries run in db. The caller keeps\n\
                    // db open for as long as it uses the dataset.\n";
        let constructor =
            function(&format!("NewSQLMasterData({CONTEXT_PARAMETER}, db SQLDB) (*MasterData, error)"), &body);
        let tables = self.program.masters.iter().map(|master| self.open_table(master));
        [docs.to_owned() + &constructor].into_iter().chain(tables).collect()
    }

    fn open_table(&self, master: &Master) -> String {
        let (record, key) = (self.ty(&master.record_type), self.key_type(master));
        let columns = sqlite::columns(self.program, master.id);
        let listed = |columns: &mut dyn Iterator<Item = &Column>| {
            Expr::listed("[]string", columns.map(|column| quoted(&column.name).into()))
        };
        let mut fields =
            vec![("name", quoted(&master.table_name).into()), ("columns", listed(&mut columns.iter()))];
        if columns.iter().any(|column| column.needs_composites) {
            fields.push(("composites", listed(&mut columns.iter().filter(|column| column.needs_composites))));
        }
        fields.extend(
            sqlite::row_order_name(self.program, master.id).map(|name| ("rowID", quoted(name).into())),
        );

        let searchable =
            master.key.iter().map(|&field| &columns[field]).filter(|it| it.storage != Storage::Json);
        let values = searchable.clone().map(|column| {
            let name = self.field_name(&master.record_type, column.field);
            let part =
                Expr::from(if master.key.len() == 1 { "key".to_owned() } else { format!("key.{name}") });
            match column.ty.base().filter(|_| column.ty.is_nullable()) {
                Some(base) => Expr::apply(format!("sqlNullable[{}]", self.wrapper(&column.ty, base)), [part]),
                None => part,
            }
        });
        let mut scan = vec![Stmt::Line(format!("var record {record}"))];
        scan.extend(columns.iter().map(|column| self.scan(master, column)));
        scan.push(Stmt::give("record"));
        fields.push(("keyColumns", listed(&mut searchable.clone())));
        let executor = [
            ("source", "source".into()),
            ("keyValues", Expr::lambda(format!("(key {key}) []any"), [Expr::listed("[]any", values)])),
            ("keyOf", self.key_of_record(master)),
            ("scan", Expr::Function { signature: format!("(row *sqlCursor) {record}"), body: scan }),
        ];
        let (name, ty) = (&self.names.masters[master.id.index()].open, self.executor_type(master));
        function(
            &format!("{name}({CONTEXT_PARAMETER}, db SQLDB) (*{ty}, error)"),
            &[
                Stmt::Line(format!(
                    "source, err := openSQLSource(ctx, db, {})",
                    Expr::keyed("sqlTable", fields)
                )),
                on_error("err != nil".into()),
                Stmt::Return(vec![Expr::unary("&", Expr::keyed(ty, executor)), "nil".into()]),
            ],
        )
    }

    fn scan(&self, master: &Master, Column { field, ty, storage, .. }: &Column) -> Stmt {
        let assign = |value: Expr| {
            Stmt::Line(format!("record.{} = {value}", self.field_name(&master.record_type, *field)))
        };
        let Some(base) = ty.base().filter(|_| *storage != Storage::Json) else {
            return assign(format!("scanJSON(row, {field}, {})", self.decoder(ty)).into());
        };
        let scanner = match base {
            Type::Bool => "scanBool".to_owned(),
            Type::Float => "scanFloat".to_owned(),
            Type::String => "scanString".to_owned(),
            Type::Enum(_) => format!("scanEnum[{}]", self.ty(base)),
            Type::Int(_) => format!("scanInteger[{}]", self.ty(base)),
            other => unlisted_feature(other),
        };
        let value = format!("{scanner}(row, {field})").into();
        match ty.is_nullable() {
            true => Stmt::when(format!("!row.isNull({field})"), vec![assign(self.wrap(ty, base, value))]),
            false => assign(value),
        }
    }
}

fn on_error(header: String) -> Stmt {
    Stmt::when(header, vec![Stmt::Return(vec!["nil".into(), "err".into()])])
}
