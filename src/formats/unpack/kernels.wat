;; Copies elements out of an unpacked chunk. A shuffled chunk holds the first bytes of all elements, then the second, and so on.
;; LOW_n and HIGH_n interleave the lower or upper halves of two vectors in lanes of n bits; build/steps/kernels.js spells them out.
(module
  (memory (export "memory") 1)

  ;; Byte b of element i comes from `from + i * stride + b * plane`.
  (func $gather (export "gather")
    (param $to i32) (param $from i32) (param $count i32) (param $size i32) (param $stride i32) (param $plane i32)
    (local $end i32) (local $byte i32)
    (block $done
      (loop $elements
        (br_if $done (i32.eqz (local.get $count)))
        (local.set $end (i32.add (local.get $to) (local.get $size)))
        (local.set $byte (local.get $from))
        (loop $bytes
          (i32.store8 (local.get $to) (i32.load8_u (local.get $byte)))
          (local.set $byte (i32.add (local.get $byte) (local.get $plane)))
          (br_if $bytes (i32.ne (local.tee $to (i32.add (local.get $to) (i32.const 1))) (local.get $end))))
        (local.set $from (i32.add (local.get $from) (local.get $stride)))
        (local.set $count (i32.sub (local.get $count) (i32.const 1)))
        (br $elements))))

  ;; As `gather` with a stride of 1, for a size of 2, 4 or 8, and 16 elements at a time. Each stage interleaves pairs of
  ;; vectors, in lanes that are twice as wide as those of the stage before.
  (func (export "unshuffle") (param $to i32) (param $from i32) (param $count i32) (param $size i32) (param $plane i32)
    (local $at i32)
    (local $x v128) (local $y v128)
    (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    (local $e v128) (local $f v128) (local $g v128) (local $h v128)
    (block $done
      (loop $sixteens
        (br_if $done (i32.lt_u (local.get $count) (i32.const 16)))
        (block $stored
          (local.set $x (v128.load (local.get $from)))
          (local.set $y (v128.load (local.tee $at (i32.add (local.get $from) (local.get $plane)))))
          (local.set $a (LOW_8 (local.get $x) (local.get $y)))
          (local.set $b (HIGH_8 (local.get $x) (local.get $y)))
          (if (i32.eq (local.get $size) (i32.const 2))
            (then
              (v128.store (local.get $to) (local.get $a))
              (v128.store offset=16 (local.get $to) (local.get $b))
              (br $stored)))

          (local.set $x (v128.load (local.tee $at (i32.add (local.get $at) (local.get $plane)))))
          (local.set $y (v128.load (local.tee $at (i32.add (local.get $at) (local.get $plane)))))
          (local.set $c (LOW_8 (local.get $x) (local.get $y)))
          (local.set $x (HIGH_8 (local.get $x) (local.get $y)))
          (local.set $y (local.get $c))
          (local.set $c (LOW_16 (local.get $b) (local.get $x)))
          (local.set $d (HIGH_16 (local.get $b) (local.get $x)))
          (local.set $b (HIGH_16 (local.get $a) (local.get $y)))
          (local.set $a (LOW_16 (local.get $a) (local.get $y)))
          (if (i32.eq (local.get $size) (i32.const 4))
            (then
              (v128.store (local.get $to) (local.get $a))
              (v128.store offset=16 (local.get $to) (local.get $b))
              (v128.store offset=32 (local.get $to) (local.get $c))
              (v128.store offset=48 (local.get $to) (local.get $d))
              (br $stored)))

          (local.set $x (v128.load (local.tee $at (i32.add (local.get $at) (local.get $plane)))))
          (local.set $y (v128.load (local.tee $at (i32.add (local.get $at) (local.get $plane)))))
          (local.set $e (LOW_8 (local.get $x) (local.get $y)))
          (local.set $f (HIGH_8 (local.get $x) (local.get $y)))
          (local.set $x (v128.load (local.tee $at (i32.add (local.get $at) (local.get $plane)))))
          (local.set $y (v128.load (i32.add (local.get $at) (local.get $plane))))
          (local.set $g (LOW_8 (local.get $x) (local.get $y)))
          (local.set $h (HIGH_8 (local.get $x) (local.get $y)))
          (local.set $x (LOW_16 (local.get $e) (local.get $g)))
          (v128.store (local.get $to) (LOW_32 (local.get $a) (local.get $x)))
          (v128.store offset=16 (local.get $to) (HIGH_32 (local.get $a) (local.get $x)))
          (local.set $x (HIGH_16 (local.get $e) (local.get $g)))
          (v128.store offset=32 (local.get $to) (LOW_32 (local.get $b) (local.get $x)))
          (v128.store offset=48 (local.get $to) (HIGH_32 (local.get $b) (local.get $x)))
          (local.set $x (LOW_16 (local.get $f) (local.get $h)))
          (v128.store offset=64 (local.get $to) (LOW_32 (local.get $c) (local.get $x)))
          (v128.store offset=80 (local.get $to) (HIGH_32 (local.get $c) (local.get $x)))
          (local.set $x (HIGH_16 (local.get $f) (local.get $h)))
          (v128.store offset=96 (local.get $to) (LOW_32 (local.get $d) (local.get $x)))
          (v128.store offset=112 (local.get $to) (HIGH_32 (local.get $d) (local.get $x))))
        (local.set $to (i32.add (local.get $to) (i32.shl (local.get $size) (i32.const 4))))
        (local.set $from (i32.add (local.get $from) (i32.const 16)))
        (local.set $count (i32.sub (local.get $count) (i32.const 16)))
        (br $sixteens)))
    (call $gather (local.get $to) (local.get $from) (local.get $count) (local.get $size) (i32.const 1) (local.get $plane))))
