//! The `limits` of a project and of a plugin.

use super::shape::Shapes;
use super::yaml::{Node, Value};

const SIZES: &[(&str, u64)] = &[("B", 1), ("KiB", 1 << 10), ("MiB", 1 << 20), ("GiB", 1 << 30)];

#[derive(Debug, Clone, Default)]
pub struct Limits {
    pub data: masterbelt_data::Limits,
    pub evaluation: masterbelt_eval::Limits,
    /// For bundled plugins, and for listed ones that set none of their own.
    pub plugins: masterbelt_sandbox::Limits,
}

impl Shapes<'_> {
    pub(super) fn limits(&mut self, node: Option<&Node>) -> Limits {
        let mut limits = Limits::default();
        let Some(node) = node else { return limits };
        let keys = ["file_size", "cell_size", "columns", "json_depth", "steps", "steps_per_row", "plugins"];
        let [file_size, cell_size, columns, json_depth, steps, steps_per_row, plugins] =
            self.fields("limits", node, keys);
        self.set(&mut limits.data.file_size, "file_size", file_size, SIZES);
        self.set(&mut limits.data.cell_size, "cell_size", cell_size, SIZES);
        self.set(&mut limits.data.columns, "columns", columns, &[]);
        self.set(&mut limits.data.json_depth, "json_depth", json_depth, &[]);
        self.set(&mut limits.evaluation.steps, "steps", steps, &[]);
        self.set(&mut limits.evaluation.steps_per_row, "steps_per_row", steps_per_row, &[]);
        limits.plugins = self.plugin_limits(plugins.as_ref(), limits.plugins);
        limits
    }

    pub(super) fn plugin_limits(
        &mut self,
        node: Option<&Node>,
        mut limits: masterbelt_sandbox::Limits,
    ) -> masterbelt_sandbox::Limits {
        let Some(node) = node else { return limits };
        let keys =
            ["memory_mib", "time_seconds", "stack_mib", "output_mib", "diagnostics", "compile_seconds"];
        let [memory, time, stack, output, diagnostics, compile] = self.fields("limits", node, keys);
        self.set(&mut limits.memory_mib, "memory_mib", memory, &[]);
        self.set(&mut limits.stack_mib, "stack_mib", stack, &[]);
        self.set(&mut limits.output_mib, "output_mib", output, &[]);
        self.set(&mut limits.diagnostics, "diagnostics", diagnostics, &[]);
        self.set_seconds(&mut limits.time_seconds, "time_seconds", time);
        self.set_seconds(&mut limits.compile_seconds, "compile_seconds", compile);
        limits
    }

    fn set_seconds(&mut self, limit: &mut f64, key: &str, node: Option<Node>) {
        let seconds = node.and_then(|node| match node.value {
            Value::Float(seconds) if seconds > 0.0 && seconds < f64::from(u32::MAX) => Some(seconds),
            _ => self.amount::<u32>(key, &node, &[]).map(f64::from),
        });
        *limit = seconds.unwrap_or(*limit);
    }

    fn set<T: TryFrom<u64>>(&mut self, limit: &mut T, key: &str, node: Option<Node>, units: &[(&str, u64)]) {
        if let Some(amount) = node.and_then(|node| self.amount(key, &node, units)) {
            *limit = amount;
        }
    }

    /// A positive number, bare or with one of the units.
    fn amount<T: TryFrom<u64>>(&mut self, key: &str, node: &Node, units: &[(&str, u64)]) -> Option<T> {
        let amount = match &node.value {
            Value::Int(number) => u64::try_from(*number).ok(),
            Value::String(text) => units.iter().find_map(|(unit, factor)| {
                text.strip_suffix(unit)?.trim_end().parse::<u64>().ok()?.checked_mul(*factor)
            }),
            _ => None,
        };
        amount.filter(|&amount| amount > 0).and_then(|amount| T::try_from(amount).ok()).or_else(|| {
            let mut expected = format!("1 … {}", u64::MAX >> (64 - 8 * size_of::<T>()));
            if !units.is_empty() {
                expected += " (512 KiB, 16 MiB, 2 GiB, …)";
            }
            self.mismatch(key, &expected, node)
        })
    }
}
