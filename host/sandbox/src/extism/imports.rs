//! The functions that a module can import from the host.

use super::from_json;
use super::prepare::STAND_IN_MODULE;
use crate::guest::Stop;
use crate::host::{Host, SharedHost};
use ::extism::{CurrentPlugin, EXTISM_USER_MODULE, Error, Function, UserData, Val, ValType};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

const WALL_CLOCK: u32 = 0;

/// What each call hands to the imports.
#[derive(Clone)]
pub(super) struct Context {
    pub host: SharedHost,
    /// Kept here, since Extism turns errors into text.
    pub stopped: Arc<OnceLock<Stop>>,
}

pub(super) fn functions() -> Vec<Function> {
    vec![
        taking_bytes("report", |host, json| host.report(from_json::read(json)?)),
        taking_bytes("panicking", |host, message| {
            host.panicking(&String::from_utf8_lossy(message));
            Ok(())
        }),
        taking_bytes("write", |host, bytes| host.write(bytes.to_vec())),
        function(EXTISM_USER_MODULE, "read", 2, 1, |plugin, host, [offset, length]| {
            let bytes = host.read(offset, u32::try_from(length).unwrap_or(u32::MAX))?;
            Ok(plugin.memory_new(&bytes[..]).map_err(|_| Stop::Memory)?.offset())
        }),
        function(STAND_IN_MODULE, "clock_time_get", 2, 1, |_, host, [clock, _]| Ok(now(host, clock as u32))),
        function(STAND_IN_MODULE, "random_get", 2, 1, |_, host, _| Ok(host.ambient.random_u64())),
        function(STAND_IN_MODULE, "fd_write", 2, 1, |_, host, [byte, _]| {
            host.print(&[byte as u8]);
            Ok(0)
        }),
        function(STAND_IN_MODULE, "poll_oneoff", 2, 1, |_, host, [timeout, clock_and_flags]| {
            let is_absolute = (clock_and_flags >> 32) & 1 == 1;
            let start = if is_absolute { now(host, clock_and_flags as u32) } else { 0 };
            host.sleep(Duration::from_nanos(timeout.saturating_sub(start))).map(|()| 0)
        }),
    ]
}

fn now(host: &mut Host, clock: u32) -> u64 {
    match clock {
        WALL_CLOCK => host.ambient.wall_seconds() * 1_000_000_000,
        _ => host.ambient.monotonic_nanoseconds(),
    }
}

/// A function whose one parameter is a block of Extism's memory.
fn taking_bytes(name: &str, body: fn(&mut Host, &[u8]) -> Result<(), Stop>) -> Function {
    let qualified = format!("{EXTISM_USER_MODULE}.{name}");
    function(EXTISM_USER_MODULE, name, 1, 0, move |plugin, host, [offset, _]| {
        let bytes = plugin.memory_handle(offset).and_then(|handle| plugin.memory_bytes(handle).ok());
        body(host, bytes.ok_or_else(|| Stop::Mismatch(format!("{qualified}({offset})")))?).map(|()| 0)
    })
}

/// Every parameter and result is an `i64`.
fn function(
    module: &str,
    name: &str,
    parameters: usize,
    results: usize,
    body: impl Fn(&mut CurrentPlugin, &mut Host, [u64; 2]) -> Result<u64, Stop> + Send + Sync + 'static,
) -> Function {
    let call =
        move |plugin: &mut CurrentPlugin, arguments: &[Val], results: &mut [Val], _| -> Result<(), Error> {
            let context = plugin.host_context::<Context>()?.clone();
            let arguments = [0, 1].map(|index| arguments.get(index).and_then(Val::i64).unwrap_or(0) as u64);
            let value = body(plugin, &mut context.host.lock(), arguments);
            let value = value.inspect_err(|stop| _ = context.stopped.set(stop.clone()))?;
            results.fill(Val::I64(value as i64));
            Ok(())
        };
    let (parameters, results) = (vec![ValType::I64; parameters], vec![ValType::I64; results]);
    Function::new(name, parameters, results, UserData::new(()), call).with_namespace(module)
}
