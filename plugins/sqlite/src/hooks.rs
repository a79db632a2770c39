//! What SQLite asks of its host on WebAssembly. An export needs no time, sleep or chance, and answering here
//! keeps the component free of imports.

// The C library finds these by their unmangled names, and passes raw pointers.
#![allow(unsafe_code)]

const SUCCESS: i32 = 0;
const UNAVAILABLE: i32 = 1;

#[unsafe(no_mangle)]
extern "C" fn sqlite_wasm_sleep(_microseconds: u32) {}

#[unsafe(no_mangle)]
extern "C" fn sqlite_wasm_now_ms(_time: *mut i64) -> i32 {
    UNAVAILABLE
}

#[unsafe(no_mangle)]
extern "C" fn sqlite_wasm_tz_offset(_time: i64, _offset: *mut i32) -> i32 {
    UNAVAILABLE
}

#[unsafe(no_mangle)]
unsafe extern "C" fn sqlite_wasm_random(buffer: *mut u8, length: usize) -> i32 {
    // SAFETY: the caller passes a buffer of this length.
    unsafe { buffer.write_bytes(0, length) };
    SUCCESS
}
