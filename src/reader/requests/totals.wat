;; Adds up patches of float32 or float64 samples, two at a time and with no branch on a value: a plain loop spends most
;; of its time on wrong guesses at whether a sample is a new extreme. totals.ts has the layout of the records.
;; SWAPPED is a local with its two lanes changed over; build/steps/kernels.js spells it out.
(module
  (memory (export "memory") 1)
  (global $minPositive (export "minPositive") (mut f64) (f64.const inf))
  (global $infinite (export "infinite") (mut i32) (i32.const 0))

  ;; Replaces each record of a patch, from `record` up to `end`, by its totals. A sample has `size` bytes.
  (func (export "total") (param $record i32) (param $end i32) (param $size i32)
    (local $row i32) (local $rows i32) (local $at i32) (local $left i32) (local $width i32) (local $pitch i32)
    (local $value v128) (local $inside v128) (local $finite v128) (local $wins v128) (local $other v128)
    (local $label v128) (local $rowLabel v128) (local $labelPitch v128)
    (local $count v128) (local $sum v128) (local $low v128) (local $lowLabel v128) (local $high v128) (local $highLabel v128)
    (local $least v128) (local $endless v128) (local $infinity v128)
    (local.set $least (local.tee $infinity (v128.const f64x2 inf inf)))
    (loop $patches
      (local.set $row (i32.trunc_sat_f64_s (f64.load (local.get $record))))
      (local.set $width (i32.trunc_sat_f64_s (f64.load offset=8 (local.get $record))))
      (local.set $rows (i32.trunc_sat_f64_s (f64.load offset=16 (local.get $record))))
      (local.set $pitch (i32.trunc_sat_f64_s (f64.load offset=24 (local.get $record))))
      (local.set $rowLabel (f64x2.add (v128.load64_splat offset=32 (local.get $record)) (v128.const f64x2 0 1)))
      (local.set $labelPitch (v128.load64_splat offset=40 (local.get $record)))
      (local.set $count (local.tee $sum (v128.const i64x2 0 0)))
      (local.set $high (f64x2.neg (local.tee $low (local.get $infinity))))
      (loop $lines
        (local.set $at (local.get $row))
        (local.set $left (local.get $width))
        (local.set $label (local.get $rowLabel))
        (loop $pairs
          (local.set $value
            (if (result v128) (i32.eq (local.get $size) (i32.const 4))
              (then (f64x2.promote_low_f32x4 (v128.load64_zero (local.get $at))))
              (else (v128.load (local.get $at)))))
          (local.set $inside (i32x4.gt_s (i32x4.splat (local.get $left)) (v128.const i32x4 0 0 1 1)))
          (local.set $other (f64x2.abs (local.get $value)))
          (local.set $endless
            (v128.or (local.get $endless) (v128.and (local.get $inside) (f64x2.eq (local.get $other) (local.get $infinity)))))
          (local.set $finite (v128.and (local.get $inside) (f64x2.lt (local.get $other) (local.get $infinity))))
          (local.set $count (i64x2.sub (local.get $count) (local.get $finite)))
          (local.set $sum (f64x2.add (local.get $sum) (v128.and (local.get $value) (local.get $finite))))
          ;; With all bits set, a sample that does not count is NaN, which wins no comparison.
          (local.set $value (v128.or (local.get $value) (v128.not (local.get $finite))))
          (local.set $lowLabel
            (v128.bitselect (local.get $label) (local.get $lowLabel) (f64x2.lt (local.get $value) (local.get $low))))
          (local.set $low (f64x2.pmin (local.get $low) (local.get $value)))
          (local.set $highLabel
            (v128.bitselect (local.get $label) (local.get $highLabel) (f64x2.gt (local.get $value) (local.get $high))))
          (local.set $high (f64x2.pmax (local.get $high) (local.get $value)))
          (local.set $least
            (f64x2.pmin (local.get $least) (v128.or (local.get $value) (f64x2.le (local.get $value) (v128.const i64x2 0 0)))))
          (local.set $label (f64x2.add (local.get $label) (v128.const f64x2 2 2)))
          (local.set $at (i32.add (local.get $at) (i32.shl (local.get $size) (i32.const 1))))
          (br_if $pairs (i32.gt_s (local.tee $left (i32.sub (local.get $left) (i32.const 2))) (i32.const 0))))
        (local.set $row (i32.add (local.get $row) (local.get $pitch)))
        (local.set $rowLabel (f64x2.add (local.get $rowLabel) (local.get $labelPitch)))
        (br_if $lines (local.tee $rows (i32.sub (local.get $rows) (i32.const 1)))))

      ;; The second lane is folded into the first.
      (f64.store (local.get $record)
        (f64.convert_i64_s (i64x2.extract_lane 0 (i64x2.add (local.get $count) (SWAPPED $count)))))
      (v128.store64_lane offset=8 0 (local.get $record) (f64x2.add (local.get $sum) (SWAPPED $sum)))
      (local.set $wins (f64x2.lt (local.tee $other (SWAPPED $low)) (local.get $low)))
      (v128.store64_lane offset=16 0 (local.get $record) (f64x2.pmin (local.get $low) (local.get $other)))
      (v128.store64_lane offset=24 0 (local.get $record)
        (v128.bitselect (SWAPPED $lowLabel) (local.get $lowLabel) (local.get $wins)))
      (local.set $wins (f64x2.gt (local.tee $other (SWAPPED $high)) (local.get $high)))
      (v128.store64_lane offset=32 0 (local.get $record) (f64x2.pmax (local.get $high) (local.get $other)))
      (v128.store64_lane offset=40 0 (local.get $record)
        (v128.bitselect (SWAPPED $highLabel) (local.get $highLabel) (local.get $wins)))
      (br_if $patches (i32.lt_u (local.tee $record (i32.add (local.get $record) (i32.const 48))) (local.get $end))))
    (global.set $minPositive (f64x2.extract_lane 0 (f64x2.pmin (local.get $least) (SWAPPED $least))))
    (global.set $infinite (v128.any_true (local.get $endless))))

  ;; The common case: whole blocks of float32, of one size and side by side. Four are taken at once, one in each lane. From
  ;; `out` up to `end` come their counts; then, as far apart, their means, lows, highs, and the labels of the last two.
  (func (export "whole") (param $from i32) (param $width i32) (param $height i32) (param $pitch i32) (param $out i32) (param $end i32)
    (local $step i32) (local $apart i32) (local $row i32) (local $rows i32) (local $at i32) (local $stop i32) (local $to i32)
    (local $value v128) (local $size v128) (local $finite v128) (local $label v128) (local $infinity v128)
    (local $count v128) (local $sum v128) (local $otherSum v128)
    (local $low v128) (local $lowLabel v128) (local $high v128) (local $highLabel v128) (local $least v128) (local $largest v128)
    (local.set $step (i32.shl (local.get $width) (i32.const 2)))
    (local.set $apart (i32.sub (local.get $end) (local.get $out)))
    (local.set $least (local.tee $infinity (f32x4.splat (f32.const inf))))
    (loop $fours
      (local.set $count (local.tee $sum (local.tee $otherSum (local.tee $label (v128.const i32x4 0 0 0 0)))))
      (local.set $high (f32x4.neg (local.tee $low (local.get $infinity))))
      (local.set $row (local.get $from))
      (local.set $rows (local.get $height))
      (loop $lines
        (local.set $stop (i32.add (local.tee $at (local.get $row)) (local.get $step)))
        (loop $samples
          (local.set $value (v128.load32_zero (local.get $at)))
          (local.set $value (v128.load32_lane 1 (local.tee $to (i32.add (local.get $at) (local.get $step))) (local.get $value)))
          (local.set $value (v128.load32_lane 2 (local.tee $to (i32.add (local.get $to) (local.get $step))) (local.get $value)))
          (local.set $value (v128.load32_lane 3 (i32.add (local.get $to) (local.get $step)) (local.get $value)))
          (local.set $largest (f32x4.pmax (local.get $largest) (local.tee $size (f32x4.abs (local.get $value)))))
          (local.set $finite (f32x4.lt (local.get $size) (local.get $infinity)))
          (local.set $count (i32x4.sub (local.get $count) (local.get $finite)))
          (local.set $size (v128.and (local.get $value) (local.get $finite)))
          (local.set $sum (f64x2.add (local.get $sum) (f64x2.promote_low_f32x4 (local.get $size))))
          (local.set $otherSum (f64x2.add (local.get $otherSum) (f64x2.promote_low_f32x4 (SWAPPED $size))))
          (local.set $value (v128.or (local.get $value) (v128.not (local.get $finite))))
          ;; Labels only rise, so the highest is that of the latest winner.
          (local.set $lowLabel
            (i32x4.max_s (local.get $lowLabel) (v128.and (local.get $label) (f32x4.lt (local.get $value) (local.get $low)))))
          (local.set $low (f32x4.pmin (local.get $low) (local.get $value)))
          (local.set $highLabel
            (i32x4.max_s (local.get $highLabel) (v128.and (local.get $label) (f32x4.gt (local.get $value) (local.get $high)))))
          (local.set $high (f32x4.pmax (local.get $high) (local.get $value)))
          (local.set $least
            (f32x4.pmin (local.get $least) (v128.or (local.get $value) (f32x4.le (local.get $value) (v128.const i32x4 0 0 0 0)))))
          (local.set $label (i32x4.sub (local.get $label) (v128.const i32x4 -1 -1 -1 -1)))
          (br_if $samples (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $stop))))
        (local.set $row (i32.add (local.get $row) (local.get $pitch)))
        (br_if $lines (local.tee $rows (i32.sub (local.get $rows) (i32.const 1)))))

      ;; Rounded to float32, the mean of a plateau is its value.
      (local.set $value
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
          (f32x4.demote_f64x2_zero (f64x2.div (local.get $sum) (f64x2.convert_low_i32x4_s (local.get $count))))
          (f32x4.demote_f64x2_zero (f64x2.div (local.get $otherSum) (f64x2.convert_low_i32x4_s (SWAPPED $count))))))
      (v128.store (local.get $out) (local.get $count))
      (v128.store (local.tee $to (i32.add (local.get $out) (local.get $apart))) (local.get $value))
      (v128.store (local.tee $to (i32.add (local.get $to) (local.get $apart))) (local.get $low))
      (v128.store (local.tee $to (i32.add (local.get $to) (local.get $apart))) (local.get $high))
      (v128.store (local.tee $to (i32.add (local.get $to) (local.get $apart))) (local.get $lowLabel))
      (v128.store (i32.add (local.get $to) (local.get $apart)) (local.get $highLabel))
      (local.set $lowLabel (local.tee $highLabel (v128.const i32x4 0 0 0 0)))
      (local.set $from (i32.add (local.get $from) (i32.shl (local.get $step) (i32.const 2))))
      (br_if $fours (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $end))))
    (local.set $least (f32x4.pmin (local.get $least) (SWAPPED $least)))
    (global.set $minPositive
      (f64.promote_f32 (f32.min (f32x4.extract_lane 0 (local.get $least)) (f32x4.extract_lane 1 (local.get $least)))))
    (global.set $infinite (v128.any_true (f32x4.eq (local.get $largest) (local.get $infinity))))))
