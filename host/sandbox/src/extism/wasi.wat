;; Stand-ins for the WASI functions through which Extism would give a module the real clock, real randomness
;; and real sleep. They run inside the module, since Extism's host functions cannot reach its memory.
;; Function number N + 4 replaces the WASI function that import number N is named after.
(module
  (import "masterbelt" "clock_time_get" (func $now (param i64 i64) (result i64)))
  (import "masterbelt" "random_get" (func $random (param i64 i64) (result i64)))
  (import "masterbelt" "fd_write" (func $print (param i64 i64) (result i64)))
  (import "masterbelt" "poll_oneoff" (func $sleep (param i64 i64) (result i64)))
  (memory 1)

  (func (param $clock i32) (param $precision i64) (param $time i32) (result i32)
    (i64.store (local.get $time) (call $now (i64.extend_i32_u (local.get $clock)) (i64.const 0)))
    (i32.const 0))

  (func (param $at i32) (param $length i32) (result i32)
    (loop $bytes
      (if (local.get $length) (then
        (i64.store8 (local.get $at) (call $random (i64.const 0) (i64.const 0)))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (local.set $length (i32.sub (local.get $length) (i32.const 1)))
        (br $bytes))))
    (i32.const 0))

  (func (param $file i32) (param $piece i32) (param $pieces i32) (param $written i32) (result i32)
    (local $total i32) (local $index i32)
    ;; Only standard output and error are open; 8 is EBADF.
    (if (i32.gt_u (i32.sub (local.get $file) (i32.const 1)) (i32.const 1)) (then (return (i32.const 8))))
    (loop $next
      (if (local.get $pieces) (then
        (if (i32.lt_u (local.get $index) (i32.load offset=4 (local.get $piece)))
          (then
            (drop (call $print (i64.load8_u (i32.add (i32.load (local.get $piece)) (local.get $index))) (i64.const 0)))
            (local.set $index (i32.add (local.get $index) (i32.const 1))))
          (else
            (local.set $total (i32.add (local.get $total) (local.get $index)))
            (local.set $index (i32.const 0))
            (local.set $piece (i32.add (local.get $piece) (i32.const 8)))
            (local.set $pieces (i32.sub (local.get $pieces) (i32.const 1)))))
        (br $next))))
    (i32.store (local.get $written) (local.get $total))
    (i32.const 0))

  ;; Every subscription is ready at once. One to a clock, which has tag 0, is a sleep.
  (func (param $subscription i32) (param $event i32) (param $count i32) (param $ready i32) (result i32)
    (i32.store (local.get $ready) (local.get $count))
    (loop $next
      (if (local.get $count) (then
        (memory.fill (local.get $event) (i32.const 0) (i32.const 32))
        (i64.store (local.get $event) (i64.load (local.get $subscription)))
        (i32.store8 offset=10 (local.get $event) (i32.load8_u offset=8 (local.get $subscription)))
        (if (i32.eqz (i32.load8_u offset=8 (local.get $subscription))) (then
          ;; The timeout, and above the clock's number the flag that makes it absolute.
          (drop (call $sleep
            (i64.load offset=24 (local.get $subscription))
            (i64.or
              (i64.load32_u offset=16 (local.get $subscription))
              (i64.shl (i64.load16_u offset=40 (local.get $subscription)) (i64.const 32)))))))
        (local.set $subscription (i32.add (local.get $subscription) (i32.const 48)))
        (local.set $event (i32.add (local.get $event) (i32.const 32)))
        (local.set $count (i32.sub (local.get $count) (i32.const 1)))
        (br $next))))
    (i32.const 0)))
