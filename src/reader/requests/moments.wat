;; The moments of a block of samples, two at a time and with no branch on a value. moments.ts has the memory's layout.
(module
  (memory (export "memory") 2)

  ;; Takes pairs of floats of `size` bytes from `at` up to `end`, and leaves out those that are not finite. Stores their
  ;; count, sum, lowest, highest, lowest positive and squares about the mean from address 0, each as two halves.
  ;; The samples are kept as doubles from `doubles` on, for the second pass.
  (func (export "moments") (param $at i32) (param $end i32) (param $size i32) (param $doubles i32)
    (local $to i32) (local $value v128) (local $finite v128) (local $infinity v128) (local $mean v128)
    (local $count v128) (local $sum v128) (local $low v128) (local $high v128) (local $least v128) (local $squares v128)
    (local.set $least (local.tee $low (local.tee $infinity (v128.const f64x2 inf inf))))
    (local.set $high (f64x2.neg (local.get $infinity)))
    (local.set $to (local.get $doubles))
    (loop $pairs
      (local.set $value
        (if (result v128) (i32.eq (local.get $size) (i32.const 4))
          (then (f64x2.promote_low_f32x4 (v128.load64_zero (local.get $at))))
          (else (v128.load (local.get $at)))))
      ;; Zero where the sample is finite, and NaN where it is not. NaN loses every comparison.
      (local.set $finite (f64x2.sub (local.get $value) (local.get $value)))
      (local.set $value (f64x2.sub (local.get $value) (local.get $finite)))
      (local.set $finite (f64x2.eq (local.get $finite) (local.get $finite)))
      (v128.store (local.get $to) (local.get $value))
      (local.set $count (i64x2.sub (local.get $count) (local.get $finite)))
      (local.set $sum (f64x2.add (local.get $sum) (v128.and (local.get $value) (local.get $finite))))
      (local.set $low (f64x2.pmin (local.get $low) (local.get $value)))
      (local.set $high (f64x2.pmax (local.get $high) (local.get $value)))
      ;; All bits set are a NaN too.
      (local.set $least
        (f64x2.pmin (local.get $least) (v128.or (local.get $value) (f64x2.le (local.get $value) (v128.const i64x2 0 0)))))
      (local.set $to (i32.add (local.get $to) (i32.const 16)))
      (br_if $pairs
        (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.shl (local.get $size) (i32.const 1)))) (local.get $end))))
    (f64.store (i32.const 0) (f64.convert_i64_s (i64x2.extract_lane 0 (local.get $count))))
    (f64.store (i32.const 8) (f64.convert_i64_s (i64x2.extract_lane 1 (local.get $count))))
    (v128.store (i32.const 16) (local.get $sum))
    (v128.store (i32.const 32) (local.get $low))
    (v128.store (i32.const 48) (local.get $high))
    (v128.store (i32.const 64) (local.get $least))
    (local.set $mean
      (f64x2.splat
        (f64.div
          (f64.add (f64.load (i32.const 16)) (f64.load (i32.const 24)))
          (f64.add (f64.load (i32.const 0)) (f64.load (i32.const 8))))))
    (loop $again
      (local.set $value (v128.load (local.get $doubles)))
      (local.set $value
        (v128.and (f64x2.sub (local.get $value) (local.get $mean)) (f64x2.eq (local.get $value) (local.get $value))))
      (local.set $squares (f64x2.add (local.get $squares) (f64x2.mul (local.get $value) (local.get $value))))
      (br_if $again (i32.lt_u (local.tee $doubles (i32.add (local.get $doubles) (i32.const 16))) (local.get $to))))
    (v128.store (i32.const 80) (local.get $squares))))
