; Answer: sat. From H, the hare model fails when its two self-loops are equal.
;
; Is every allowed weighting herdable?
; unsat: yes. sat: no, and a model holds weights that fail.
; This is the textbook encoding.
;
; The network is directed.
; node 0: "V"
; node 1: "P"
; node 2: "H", leader
(set-logic QF_NRA)
(declare-const w0 Real) ; weight of "V" -> "V"
(assert (< w0 0))
(declare-const w1 Real) ; weight of "P" -> "P"
(assert (< w1 0))
(declare-const w2 Real) ; weight of "V" -> "H"
(assert (> w2 0))
(declare-const w3 Real) ; weight of "H" -> "V"
(assert (< w3 0))
(declare-const w4 Real) ; weight of "H" -> "P"
(assert (> w4 0))
(declare-const w5 Real) ; weight of "P" -> "H"
(assert (< w5 0))
; The columns are those of R = [B AB ... A^(n-1)B].
; x<l>_<k>_<v> is entry v of A^k times leader l's column of B.
; y<v> is the obstruction at node v: nonnegative, summing to 1,
; and orthogonal to each column.
(declare-const y0 Real)
(declare-const y1 Real)
(declare-const y2 Real)
(assert (and (>= y0 0) (>= y1 0) (>= y2 0)))
(assert (= (+ y0 y1 y2) 1))
(assert (= y2 0))
(assert (= (+ (* y0 w3) (* y1 w4)) 0))
(assert (= (+ (* y0 (* w0 w3)) (* y1 (* w1 w4)) (* y2 (+ (* w2 w3) (* w5 w4)))) 0))
(check-sat)
