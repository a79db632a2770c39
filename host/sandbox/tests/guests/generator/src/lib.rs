//! A target that misbehaves as it is told. It is built for WASI, so that it can try what that offers.

// The bindings cross the canonical ABI with raw pointers.
#![allow(unsafe_code)]

#[path = "../../orders.rs"]
mod orders;

wit_bindgen::generate!({ path: "../../../../../wit/0.1.0", world: "target" });

use exports::masterbelt::plugin::generator::{File, Guest, Options, Program};
use masterbelt::plugin::common::Location;
use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant, SystemTime};
use wasip2::sockets::network::{ErrorCode, IpAddressFamily, IpSocketAddress, Ipv4SocketAddress};
use wasip2::sockets::{instance_network::instance_network, tcp_create_socket::create_tcp_socket};

pub struct Unruly;

#[cfg(target_arch = "wasm32")]
export!(Unruly);

impl Guest for Unruly {
    fn generate(program: Program, options: Options) -> Result<Vec<File>, ()> {
        let (verb, operand) = orders::read(&options);
        orders::obey(&verb, &operand)?;
        let number = || orders::numbers(&operand)[0];
        let mut text = String::new();
        match verb.as_str() {
            "write" => return Ok(operand.split(' ').map(|path| file(path, b"written".into())).collect()),
            "write-mib" => return Ok(vec![file("large", vec![0; (number() as usize) << 20])]),
            "write-empty-files" => {
                return Ok((0..number()).map(|name| file(&name.to_string(), vec![])).collect());
            }
            "warn-at-master" => {
                let mut span = program.masters[0].header.span;
                let shifts = orders::numbers(&operand);
                span.module += shifts[0];
                span.start.offset += shifts[1];
                span.end.offset += shifts[2];
                orders::warn(Location::Source(span));
            }
            "sleep" => {
                let start = Instant::now();
                std::thread::sleep(Duration::from_secs(number().into()));
                text = format!("slept {} s", start.elapsed().as_secs());
            }
            "nap-for-ever" => loop {
                std::thread::sleep(Duration::from_millis(1));
            },
            "print-for-ever" => loop {
                println!("more");
            },
            "exit" => {
                println!("{}", "long ago ".repeat(10_000));
                eprintln!("{operand}");
                std::process::exit(0);
            }
            "read-file" => text = std::fs::read_to_string(&operand).expect("no file"),
            "create-file" => std::fs::write(&operand, "written").expect("no folder"),
            "read-variable" => text = std::env::var(&operand).expect("no variable"),
            "connect" => connect(number() as u16).expect("no connection"),
            "look-around" => {
                let (variables, arguments) = (std::env::vars_os().count(), std::env::args_os().count());
                let typed = std::io::read_to_string(std::io::stdin()).expect("no input");
                let now = SystemTime::UNIX_EPOCH.elapsed().expect("no clock");
                let random = RandomState::new().hash_one(0);
                text = format!(
                    "{variables} variables, {arguments} arguments, {typed:?} typed, {now:?}\n{random}"
                );
            }
            _ => {}
        }
        Ok(vec![file("result.txt", text.into())])
    }
}

fn file(path: &str, content: Vec<u8>) -> File {
    File { path: path.into(), content, extensions: Vec::new() }
}

/// To a loopback port. Not through `std::net`, which not every WASI libc supports.
fn connect(port: u16) -> Result<(), ErrorCode> {
    let socket = create_tcp_socket(IpAddressFamily::Ipv4)?;
    let address = IpSocketAddress::Ipv4(Ipv4SocketAddress { port, address: (127, 0, 0, 1) });
    socket.start_connect(&instance_network(), address)?;
    socket.subscribe().block();
    socket.finish_connect().map(drop)
}
