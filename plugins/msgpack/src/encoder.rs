//! Encodes a document as MessagePack, each value in its shortest form.
//!
//! Writing to a vector cannot fail, so the results are dropped. Lengths fit in 32 bits, as a batch's do.

use masterbelt_sdk::document::Encoder;
use rmp::encode;

pub struct MessagePack;

impl Encoder for MessagePack {
    fn null(out: &mut Vec<u8>) {
        let _ = encode::write_nil(out);
    }

    fn bool(out: &mut Vec<u8>, value: bool) {
        let _ = encode::write_bool(out, value);
    }

    fn int(out: &mut Vec<u8>, value: i64) {
        let _ = encode::write_sint(out, value);
    }

    fn uint(out: &mut Vec<u8>, value: u64) {
        let _ = encode::write_uint(out, value);
    }

    fn float(out: &mut Vec<u8>, value: f64) {
        let _ = encode::write_f64(out, value);
    }

    fn string(out: &mut Vec<u8>, value: &str) {
        let _ = encode::write_str(out, value);
    }

    fn begin_array(&mut self, out: &mut Vec<u8>, length: usize) {
        let _ = encode::write_array_len(out, length as u32);
    }

    fn begin_object(&mut self, out: &mut Vec<u8>, length: usize) {
        let _ = encode::write_map_len(out, length as u32);
    }
}
